using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding.Model;

/// <summary>
/// A feeder file often ends a tie on a bus that stands for the next feeder. Every bus needs a source, so a plan would
/// have to close that tie.
/// </summary>
internal static class Stubs
{
    /// <summary>The grid without the parts that have no load, no source, and at most one open switch to them.</summary>
    public static Microgrid Remove(Microgrid grid, IEnumerable<int> sourceBuses, List<string> warnings)
    {
        var parts = new DisjointSets(grid.Buses.Count);
        foreach (var link in grid.Lines.Concat(grid.Switches.Where(link => link.Closed)))
        {
            parts.Join(link.From, link.To);
        }

        var between = grid
            .Switches.Where(link => parts.Find(link.From) != parts.Find(link.To))
            .SelectMany(link => new[] { link.From, link.To })
            .CountBy(parts.Find)
            .Where(part => part.Value > 1)
            .Select(part => part.Key);
        var needed = grid
            .Loads.Select(load => load.Bus)
            .Concat(sourceBuses)
            .Select(parts.Find)
            .Concat(between)
            .ToHashSet();
        var kept = Enumerable.Range(0, grid.Buses.Count).Where(bus => needed.Contains(parts.Find(bus))).ToList();
        if (kept.Count == grid.Buses.Count || kept.Count == 0)
        {
            return grid;
        }

        var placeOf = kept.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        var first = grid.Buses.Where((_, bus) => !placeOf.ContainsKey(bus)).First().Name;
        warnings.Add(
            $"Buses with no load that only an open switch could reach are left out ({grid.Buses.Count - kept.Count}, "
                + $"such as '{first}'), and those switches stay open."
        );

        bool IsKept(Link link) => placeOf.ContainsKey(link.From) && placeOf.ContainsKey(link.To);

        List<T> Renumbered<T>(IEnumerable<T> links)
            where T : Link =>
            [.. links.Where(IsKept).Select(link => link with { From = placeOf[link.From], To = placeOf[link.To] })];

        return new Microgrid(
            kept.ConvertAll(bus => grid.Buses[bus]),
            kept.ConvertAll(bus => grid.BusPhases[bus]),
            Renumbered(grid.Lines),
            Renumbered(grid.Switches),
            [.. grid.Loads.Select(load => load with { Bus = placeOf[load.Bus] })],
            grid.Geographic
        )
        {
            StubSwitches = [.. grid.Switches.Where(link => !IsKept(link)).Select(link => link.Name)],
        };
    }
}
