using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>
/// Finds a schedule that keeps the full rules with no solver, in a time that grows with the changes on the feeder
/// rather than with its steps. Steps in which nothing changes share their arrays.
/// </summary>
internal static class GreedyScheduler
{
    public static Schedule Run(Outage outage, Staging staging, CancellationToken cancellation)
    {
        var rules = outage.Rules;
        var timeline = outage.TimelineOf(staging.Crews);
        var rations = new Rations(outage, timeline, staging);
        var relief = rules.Reliefs.Take();
        var grid = new GridService(outage, relief).Run(timeline, cancellation);
        var pockets = new PocketService(outage, rations, relief);

        var states = new StepState[outage.Steps];
        var (idle, islandsBefore) = (new UnitOutput[rules.Units.Length], new List<Pocket>());
        var (starting, spells) = (rations.Spells.ToLookup(spell => spell.From), new List<Spell>());
        for (var step = 0; step < outage.Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            spells.RemoveAll(spell => spell.Until <= step);
            spells.AddRange(starting[step]);
            var (served, outputs, islands) = (grid[step].Served, idle, new List<Pocket>());
            foreach (var spell in spells.Where(spell => spell[step].ServedKw > 0))
            {
                (served, outputs) = outputs == idle ? ([.. served], [.. idle]) : (served, outputs);
                if (pockets.Serve(spell, step, served, outputs) && spell.Pocket.Root is not null)
                {
                    islands.Add(spell.Pocket);
                }
            }

            var before = step == 0 ? null : states[step - 1];
            var (closed, live) =
                before?.Fed == grid[step].Fed && islands.SequenceEqual(islandsBefore)
                    ? (before.Closed, before.Live)
                    : Switches(rules.Zones, grid[step], islands, before);
            states[step] = new StepState(closed, grid[step].Fed, live, served, outputs)
            {
                CapacitorShare = grid[step].CapacitorShare * outage.Levels[step] / Math.Max(1e-9, grid[step].Level),
            };
            islandsBefore = islands;
        }

        rules.Reliefs.Return(relief);
        return new Schedule(outage, timeline.Starts, states)
        {
            LimitsBind = pockets.LimitsBind || grid.Any(state => state.IsCut),
        };
    }

    // A switch between dead zones stays as it was.
    private static (bool[] Closed, bool[] Live) Switches(
        ZoneGraph zones,
        GridState grid,
        List<Pocket> islands,
        StepState? before
    )
    {
        bool[] live = [.. grid.Fed];
        bool[] closed = [.. grid.InTree];
        foreach (var island in islands)
        {
            Array.ForEach(island.Zones, zone => live[zone] = true);
            Array.ForEach(island.Links, link => closed[link] = true);
        }

        for (var index = 0; index < closed.Length; index++)
        {
            if (zones.Links[index] is var link && !live[link.One] && !live[link.Other])
            {
                closed[index] = before?.Closed[index] ?? link.NormallyClosed;
            }
        }

        return (closed, live);
    }
}
