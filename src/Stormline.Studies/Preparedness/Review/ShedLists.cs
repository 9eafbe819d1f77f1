using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Review;

/// <summary>
/// Every shed load in every step of a month's repairs would fill gigabytes. So a schedule is stored with its changes,
/// and written in full only while there is room.
/// </summary>
internal static class ShedLists
{
    private const int MostSchedules = 100;
    private const int MostEntries = 250_000;

    /// <summary>By step, the share that is shed of each load for which it is not what it was.</summary>
    public static IEnumerable<Dictionary<string, double>> Changes(Schedule schedule)
    {
        var loads = schedule.Outage.Rules.Network.Loads;
        var before = Array.ConvertAll(loads, _ => 1.0);
        foreach (var served in schedule.Steps.Select(state => state.Served))
        {
            var changes = new Dictionary<string, double>();
            for (var load = 0; served != before && load < loads.Length; load++)
            {
                if (served[load] != before[load] && loads[load].Kw > 0)
                {
                    changes[loads[load].Name] = 1 - served[load];
                }
            }

            before = served;
            yield return changes;
        }
    }

    /// <summary>The first schedules, as many and as full as there is room for. There is always one.</summary>
    public static List<StormSchedule> Fitted(IEnumerable<StormSchedule> stored)
    {
        var (kept, room) = (new List<StormSchedule>(), MostEntries);
        foreach (var schedule in stored.Take(MostSchedules))
        {
            kept.Add(InFull(schedule, room / 2) ?? schedule);
            room -= kept[^1].Steps.Sum(step => 1 + (step.Shed ?? step.ShedChanges!).Count);
            if (room <= 0)
            {
                break;
            }
        }

        return kept;
    }

    private static StormSchedule? InFull(StormSchedule schedule, int room)
    {
        var (shed, steps) = (new Dictionary<string, double>(), new List<StepDispatch>());
        foreach (var step in schedule.Steps)
        {
            shed = step.ShedChanges!.UnionBy(shed, load => load.Key).Where(load => load.Value > 0).ToDictionary();
            steps.Add(step with { Shed = shed, ShedChanges = null });
            if ((room -= shed.Count) < 0)
            {
                return null;
            }
        }

        return schedule with { Steps = steps };
    }
}
