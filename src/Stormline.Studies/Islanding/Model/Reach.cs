using Stormline.Grid;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding.Model;

/// <summary>Every bus of a microgrid needs a source, so what cannot or need not be fed is left out of it.</summary>
internal static class Reach
{
    /// <summary>The parts that closed switches and lines hold together.</summary>
    public static DisjointSets Parts(Microgrid grid)
    {
        var parts = new DisjointSets(grid.Buses.Count);
        foreach (var link in grid.Lines.Concat(grid.Switches.Where(link => link.Closed)))
        {
            parts.Join(link.From, link.To);
        }

        return parts;
    }

    /// <summary>By part, the phases that its buses need.</summary>
    public static Dictionary<int, Phases> PhasesOf(Microgrid grid, DisjointSets parts) =>
        grid
            .BusPhases.Index()
            .AggregateBy(bus => parts.Find(bus.Index), Phases.None, (phases, bus) => phases | bus.Item)
            .ToDictionary();

    /// <summary>
    /// The grid without the parts that no source can feed, and without stubs: parts with no load, no source and only
    /// one open switch to them. A file often ends a tie on such a bus, which stands for the next feeder.
    /// </summary>
    public static Microgrid Of(Microgrid grid, IEnumerable<int> sourceBuses, List<string> warnings)
    {
        var parts = Parts(grid);
        var phases = PhasesOf(grid, parts);
        var ties = grid
            .Switches.Select(link => (link, From: parts.Find(link.From), To: parts.Find(link.To)))
            .Where(tie => tie.From != tie.To && !tie.link.Locked)
            .SelectMany(tie => new[] { tie, (tie.link, From: tie.To, To: tie.From) })
            .ToLookup(tie => tie.From);
        var needed = grid.Loads.Select(load => load.Bus).Concat(grid.Followers.Select(unit => unit.Bus));
        var between = ties.Where(at => at.Count() > 1).Select(at => at.Key);
        var wanted = needed.Select(parts.Find).Concat(between).ToHashSet();
        var fed = sourceBuses.Select(parts.Find).ToHashSet();
        for (var waiting = new Queue<int>(fed); waiting.TryDequeue(out var part);)
        {
            foreach (var (link, _, beyond) in ties[part])
            {
                if (wanted.Contains(beyond) && link.Phases.HasFlag(phases[beyond]) && fed.Add(beyond))
                {
                    waiting.Enqueue(beyond);
                }
            }
        }

        bool IsFed(int bus) => fed.Contains(parts.Find(bus));

        NameList.Warn(
            warnings,
            "No source can reach these loads, whichever switches close, so they stay dark and are left out",
            grid.Loads.Where(load => !IsFed(load.Bus)).Select(load => load.Name)
        );
        var stubs = grid.Buses.Where((_, bus) => !IsFed(bus) && !wanted.Contains(parts.Find(bus))).ToList();
        if (stubs.Count > 0)
        {
            warnings.Add(
                $"Buses with no load that only an open switch could reach are left out ({stubs.Count}, "
                    + $"such as '{stubs[0].Name}'), and those switches stay open."
            );
        }

        return grid.Only(IsFed);
    }
}
