using Stormline.Grid;
using Stormline.Inputs;

namespace Stormline.Studies.Networks;

/// <summary>Where an island must be parted from the dead grid before any unit starts.</summary>
/// <param name="Name">Of the switch, or else of the line, transformer or supply.</param>
/// <param name="HasSwitch">False where the feeder file has nothing that can open there.</param>
internal sealed record Opening(string Name, bool HasSwitch);

/// <summary>The buses of a feeder that stay with the lost grid, and that no island may energise.</summary>
internal sealed class DeadGrid
{
    private readonly Feeder feeder;
    private readonly Func<Line, bool> canOpen;
    private readonly ILookup<int, SeriesElement> leaving;
    private readonly int[] sources;
    private HashSet<int> dead = [];

    private DeadGrid(Feeder feeder, Func<Line, bool> canOpen)
    {
        (this.feeder, this.canOpen) = (feeder, canOpen);
        leaving = SeriesElement
            .All(feeder)
            .Where(element => element.From.Bus != element.To.Bus)
            .SelectMany(element => new[] { element, element.Leaving(element.To.Bus) })
            .ToLookup(element => element.From.Bus);
        sources = [.. feeder.Sources.Select(source => feeder.Buses.IndexOf(source.Bus)).Distinct()];
    }

    /// <summary>Whether the user picked a microgrid, so that the rest of the feeder is no part of the study.</summary>
    public bool IsPicked { get; private init; }

    /// <param name="islandAt">The lines that bound the user's microgrid. With none, the breakers do.</param>
    /// <param name="listed">The buses of the request's units that can form a grid.</param>
    /// <param name="own">The buses of such units of the feeder file.</param>
    /// <param name="canOpen">Whether a line has a switch that may open.</param>
    public static DeadGrid Find(
        Feeder feeder,
        IReadOnlyList<string> islandAt,
        IEnumerable<string> listed,
        IEnumerable<string> own,
        Func<Line, bool> canOpen,
        InputErrors errors
    )
    {
        var grid = new DeadGrid(feeder, canOpen) { IsPicked = islandAt.Count > 0 };
        grid.dead = grid.IsPicked
            ? grid.Outside(islandAt, errors)
            : grid.UpToBreakers([.. listed.Select(feeder.Buses.IndexOf)], [.. own.Select(feeder.Buses.IndexOf)]);
        return grid;
    }

    /// <summary>Says where a plan counts on a switch that the file does not have.</summary>
    public static List<string> Warnings(IEnumerable<Opening> openings)
    {
        var warnings = new List<string>();
        NameList.Warn(
            warnings,
            "No switch of the feeder file parts the island from the dead grid. So that it does not feed the grid, "
                + "start no unit until each of these is opened, by a breaker that the file leaves out or by hand",
            openings.Where(opening => !opening.HasSwitch).Select(opening => opening.Name)
        );
        return warnings;
    }

    public static string OutsideMessage(string bus) =>
        $"The bus '{Excerpt.Of(bus)}' is not in the microgrid that islandAt bounds.";

    public bool Holds(string bus) => dead.Contains(feeder.Buses.IndexOf(bus));

    /// <summary>The closed lines and transformers between these live buses and the dead grid.</summary>
    public IEnumerable<Opening> Around(IReadOnlyCollection<string> liveBuses) =>
        liveBuses
            .Select(feeder.Buses.IndexOf)
            .SelectMany(bus => leaving[bus])
            .Where(element => !element.IsOpen && dead.Contains(element.To.Bus))
            .Select(element => new Opening(element.Origin.Name, HasSwitch(element)))
            .Distinct()
            .Concat(Supplies(liveBuses));

    /// <summary>A unit on a source's own bus can only be parted from the grid beyond the file's end.</summary>
    public IEnumerable<Opening> Supplies(IEnumerable<string> liveBuses) =>
        sources
            .Intersect(liveBuses.Select(feeder.Buses.IndexOf))
            .Select(bus => new Opening($"the supply to {feeder.Buses[bus].Name}", HasSwitch: false));

    public void WarnOfLoads(List<string> warnings) =>
        NameList.Warn(
            warnings,
            "These loads are on the grid's side of the breaker, and stay dark. To open another line, give islandAt",
            feeder.Loads.Where(load => !IsPicked && load.Kw > 0 && Holds(load.Bus)).Select(load => load.Name)
        );

    // The file's own switches do the parting wherever they can.
    private HashSet<int> UpToBreakers(HashSet<int> listed, HashSet<int> own)
    {
        var loaded = feeder.Loads.Where(load => load.Kw > 0).Select(load => feeder.Buses.IndexOf(load.Bus)).ToHashSet();
        var grid = Spread(sources, IsFixed);

        // Beyond a transmission breaker there may only be more lines and substations.
        var seen = grid.ToHashSet();
        for (var waiting = new Queue<int>(grid); waiting.TryDequeue(out var bus);)
        {
            foreach (var element in leaving[bus].Where(element => !seen.Contains(element.To.Bus)))
            {
                var section = Spread([element.To.Bus], IsFixed);
                seen.UnionWith(section);
                if (section.Any(IsTransmission) && !section.Overlaps(loaded) && !section.Overlaps(listed))
                {
                    grid.UnionWith(section);
                    section.ToList().ForEach(waiting.Enqueue);
                }
            }
        }

        var needed = listed.Count == 0 && own.IsSubsetOf(grid) ? own : listed;
        if (!grid.Overlaps(needed))
        {
            return grid;
        }

        // No switch will do, so the cut is made where the feeders leave the substation.
        return Spread(
            sources.Except(needed),
            element =>
                !needed.Contains(element.To.Bus)
                && (IsTransmission(element.To.Bus) || (element.Line is null && !loaded.Contains(element.To.Bus)))
        );
    }

    private HashSet<int> Outside(IReadOnlyList<string> islandAt, InputErrors errors)
    {
        var names = new NameIndex("line", [.. feeder.Lines.Names]);
        var lines = islandAt.Select((name, index) => names.Find(name, $"$.islandAt[{index}]", errors)).ToList();
        bool IsNamed(SeriesElement element) => element.Line is not null && lines.Contains(element.Line);
        bool Conducts(SeriesElement element) => !element.IsOpen && !IsNamed(element);

        var grid = Spread(sources, Conducts);
        var beyond = grid.SelectMany(bus => leaving[bus]).Where(IsNamed).Select(element => element.To.Bus);
        var inside = Spread(beyond.Except(grid), Conducts);
        foreach (var (index, found) in lines.Index())
        {
            if (found is { } place && feeder.Lines[place] is var line && IsInside(line.From) == IsInside(line.To))
            {
                errors.Add(
                    $"$.islandAt[{index}]",
                    $"The line '{line.Name}' does not lie between a microgrid and the rest of the feeder. Name every "
                        + "closed line that does, also those side by side."
                );
            }
        }

        return [.. Enumerable.Range(0, feeder.Buses.Count).Except(inside)];

        bool IsInside(Terminal end) => inside.Contains(feeder.Buses.IndexOf(end.Bus));
    }

    private HashSet<int> Spread(IEnumerable<int> from, Func<SeriesElement, bool> crosses)
    {
        var reached = from.ToHashSet();
        for (var waiting = new Queue<int>(reached); waiting.TryDequeue(out var bus);)
        {
            foreach (var element in leaving[bus].Where(element => crosses(element) && reached.Add(element.To.Bus)))
            {
                waiting.Enqueue(element.To.Bus);
            }
        }

        return reached;
    }

    private bool HasSwitch(SeriesElement element) => element.Origin is Line line && canOpen(line);

    private bool IsFixed(SeriesElement element) => !HasSwitch(element);

    private bool IsTransmission(int bus) => feeder.Buses[bus].IsTransmission;
}
