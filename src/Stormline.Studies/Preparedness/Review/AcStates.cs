using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Review;

/// <summary>Chooses the steps of a schedule that are worth an AC power flow, and runs it.</summary>
internal static class AcStates
{
    // A large storm passes through hundreds of states that differ by a lateral, and each flow takes longer.
    private const int MostNodeChecks = 10_000;
    private const int LeastChecks = 2;

    /// <summary>
    /// Of the steps with the same live network and the same roots, the most and the least loaded. Those that are
    /// furthest from normal come first: the greatest load on islands, on ties, and on the normal tree, in turn.
    /// </summary>
    public static IEnumerable<int> Telling(Schedule schedule)
    {
        var (outage, zones) = (schedule.Outage, schedule.Outage.Rules.Zones);
        var servedKw = schedule.ServedKw();
        var islandKw = Array.ConvertAll(schedule.Steps, state => state.Units.Sum(unit => unit.Kw));
        var steps = schedule
            .Steps.Index()
            .Where(state => state.Item.Live.Contains(true))
            .GroupBy(state => state.Item, state => state.Index, EqualityComparer<StepState>.Create(AreAlike, Hash))
            .SelectMany(same => new[] { same.MaxBy(KwAt), same.MinBy(KwAt) }.Distinct())
            .GroupBy(KindOf)
            .SelectMany(kind => kind.OrderByDescending(step => kind.Key == 0 ? islandKw[step] : servedKw[step]).Index())
            .OrderBy(step => (step.Index, KindOf(step.Item)))
            .Select(step => step.Item);
        return Scheduler.IsLarge(outage)
            ? steps.Take(Math.Max(LeastChecks, MostNodeChecks / zones.Network.Nodes.Length))
            : steps;

        double KwAt(int step) => servedKw[step];

        int KindOf(int step) =>
            Array.Exists(schedule.Steps[step].Units, unit => unit.Forms) ? 0
            : Array.Exists(zones.Ties, tie => schedule.Steps[step].Closed[tie]) ? 1
            : 2;

        static bool AreAlike(StepState? one, StepState? other) =>
            one!.Live.SequenceEqual(other!.Live)
            && one.Closed.SequenceEqual(other.Closed)
            && one.Units.Zip(other.Units).All(pair => pair.First.Forms == pair.Second.Forms);

        static int Hash(StepState state) => state.Live.AsSpan().Count(true);
    }

    public static AcFindings Check(PreparednessCase input, Schedule schedule, int step)
    {
        var (outage, state, rules) = (schedule.Outage, schedule.Steps[step], input.Rules);
        var units = rules.Units.Zip(state.Units).Where(unit => state.Live[rules.ZoneOf(unit.First)]).ToList();
        var dispatch = new Dispatch(
            [.. units.Where(unit => unit.Second.Forms).Select(unit => unit.First.Node).Concat(state.Fed[0] ? [0] : [])],
            state.Conducts(rules.Zones),
            state.Served,
            [.. units.Select(unit => new NodeInjection(unit.First.Node, unit.Second.Kw, unit.Second.Kvar))]
        );
        var demand = new Demand(outage.Loads.Kw, outage.Loads.Kvar, outage.Levels[step]);
        var off = rules.Phases.Capacitors.Where(bank =>
            !state.Fed[rules.Zones.OfNode[bank.Node]] || state.CapacitorShare < 0.5
        );
        return input.AcAudit.Check(
            dispatch,
            demand,
            outage.Scenario.Name,
            step * rules.StepHours,
            off.Select(bank => bank.Name)
        );
    }
}
