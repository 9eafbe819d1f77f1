using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding.Model;

/// <summary>A real feeder has hundreds of fuses that are the only way to somewhere, and so can never open.</summary>
internal static class Laterals
{
    /// <summary>The switches, with the closed ones locked that lead to no source and no tie.</summary>
    public static List<GridSwitch> Lock(Microgrid grid, List<GridSwitch> switches, IEnumerable<int> sourceBuses)
    {
        var sections = new DisjointSets(grid.Buses.Count);
        foreach (var link in grid.Lines.Concat(switches.Where(link => link is { Locked: true, Closed: true })))
        {
            sections.Join(link.From, link.To);
        }

        var ends = switches
            .Where(link => !link.Locked)
            .SelectMany(link => new[] { (link, Near: link.From, Far: link.To), (link, Near: link.To, Far: link.From) })
            .ToLookup(end => sections.Find(end.Near), end => (end.link, Far: sections.Find(end.Far)));
        var fed = sourceBuses.Select(sections.Find).ToHashSet();
        var locked = new HashSet<GridSwitch>();

        // Takes off one leaf after another.
        for (var waiting = new Queue<int>(ends.Select(at => at.Key)); waiting.TryDequeue(out var section);)
        {
            var left = ends[section].Where(end => !locked.Contains(end.link)).Take(2).ToList();
            if (!fed.Contains(section) && left is [({ Closed: true } only, var far)])
            {
                locked.Add(only);
                waiting.Enqueue(far);
            }
        }

        return switches.ConvertAll(link => locked.Contains(link) ? link with { Locked = true } : link);
    }
}
