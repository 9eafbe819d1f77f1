using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Islanding.Model;

/// <summary>A microgrid as sections, the parts that no switch divides, and the switches between them.</summary>
internal sealed class SwitchGraph
{
    private const int Unfed = -1;

    private readonly IReadOnlyList<string> sourceNames;
    private readonly int[][] switchesAt;
    private readonly Phases[] phases;

    /// <summary>Throws when no switch state could give every bus exactly one source.</summary>
    public SwitchGraph(Microgrid grid, IReadOnlyList<int> sourceBuses, IReadOnlyList<string> sourceNames)
    {
        (Grid, SourceBuses, this.sourceNames) = (grid, sourceBuses, sourceNames);
        var errors = new InputErrors();
        var joined = new DisjointSets(grid.Buses.Count);

        // Lines side by side, such as one for each phase, make no loop.
        foreach (
            var line in grid.Lines.DistinctBy(line => (Math.Min(line.From, line.To), Math.Max(line.From, line.To)))
        )
        {
            if (!joined.Join(line.From, line.To))
            {
                errors.Add(
                    line.Place,
                    $"The line '{line.Name}' closes a loop that has no switch, so the network cannot be radial."
                );
            }
        }

        SectionOf = joined.Numbered();
        Sections = joined.Count;
        Ends = [.. grid.Switches.Select(link => (SectionOf[link.From], SectionOf[link.To]))];
        var at = Ends.SelectMany((ends, index) => new[] { (ends.From, index), (ends.To, index) })
            .ToLookup(end => end.Item1, end => end.index);
        switchesAt = [.. Enumerable.Range(0, Sections).Select(section => at[section].ToArray())];
        phases = new Phases[Sections];
        foreach (var (bus, needed) in grid.BusPhases.Index())
        {
            phases[SectionOf[bus]] |= needed;
        }

        CheckSources(joined, errors);
        errors.ThrowIfAny();
    }

    public Microgrid Grid { get; }

    public IReadOnlyList<int> SourceBuses { get; }

    public int Sections { get; }

    /// <summary>By bus.</summary>
    public int[] SectionOf { get; }

    /// <summary>By switch, the sections on its two sides.</summary>
    public (int From, int To)[] Ends { get; }

    /// <summary>The names of the sources whose bus has fewer phases than its section.</summary>
    public IEnumerable<string> SourcesLackingAPhase() =>
        sourceNames.Where(
            (_, source) => SourceBuses[source] is var bus && Grid.BusPhases[bus] != phases[SectionOf[bus]]
        );

    /// <summary>The section on the other side of a switch.</summary>
    public int Beyond(int link, int section) => Ends[link].From == section ? Ends[link].To : Ends[link].From;

    public bool IsSound(int[] open) => Follow(open, feeding: null, out var fault) is not null && fault is null;

    /// <summary>What stays open once ties are closed, one by one, to the parts that no source feeds.</summary>
    public int[] FeedingAll(int[] open)
    {
        var sourceOf = Trace(open, out _);
        bool IsFed(int section) => sourceOf[section] != Unfed;

        var tie = open.Where(link => IsFed(Ends[link].From) != IsFed(Ends[link].To))
            .OrderByDescending(link => Grid.Switches[link].Phases.Indexes().Length)
            .Take(1)
            .ToList();
        return tie.Count == 0 ? open : FeedingAll([.. open.Except(tie)]);
    }

    /// <summary>By section of a configuration, the switch that feeds it. Null for a source's own.</summary>
    public int?[] FeedingSwitches(int[] open)
    {
        var feeding = new int?[Sections];
        Follow(open, feeding, out _);
        return feeding;
    }

    /// <summary>Follows the closed switches out from the sources.</summary>
    /// <param name="fault">Why the state is no configuration, as the end of a sentence, or null.</param>
    /// <returns>The source of each section.</returns>
    public int[] Trace(int[] open, out string? fault) => Follow(open, feeding: null, out fault);

    private int[] Follow(int[] open, int?[]? feeding, out string? fault)
    {
        var sourceOf = new int[Sections];
        Array.Fill(sourceOf, Unfed);
        var done = new bool[Ends.Length];
        Array.ForEach(open, index => done[index] = true);
        var waiting = new Queue<int>(SourceBuses.Select(bus => SectionOf[bus]));
        foreach (var (source, section) in waiting.Index())
        {
            sourceOf[section] = source;
        }

        fault = null;
        while (fault is null && waiting.TryDequeue(out var section))
        {
            foreach (var index in switchesAt[section].Where(index => !done[index]))
            {
                var beyond = Beyond(index, section);
                fault ??= FaultOfClosing(Grid.Switches[index], sourceOf[section], sourceOf[beyond], phases[beyond]);
                (done[index], sourceOf[beyond]) = (true, sourceOf[section]);
                feeding?[beyond] = index;
                waiting.Enqueue(beyond);
            }
        }

        fault ??= sourceOf.Contains(Unfed)
            ? $"leaves {Buses(bus => sourceOf[SectionOf[bus]] == Unfed)} without a source"
            : null;
        return sourceOf;
    }

    private string? FaultOfClosing(GridSwitch link, int source, int sourceBeyond, Phases needed) =>
        sourceBeyond == source ? $"closes a loop through the switch '{link.Name}'"
        : sourceBeyond != Unfed ? $"joins the sources '{sourceNames[source]}' and '{sourceNames[sourceBeyond]}'"
        : (needed & ~link.Phases) != 0
            ? $"feeds through the switch '{link.Name}', which lacks a phase that is needed beyond it"
        : null;

    private void CheckSources(DisjointSets joined, InputErrors errors)
    {
        foreach (var together in SourceBuses.Index().GroupBy(source => SectionOf[source.Item], source => source.Index))
        {
            foreach (var other in together.Skip(1))
            {
                errors.Add(
                    $"$.sources[{other}]",
                    $"The sources '{sourceNames[together.First()]}' and '{sourceNames[other]}' have no switch between "
                        + "them that can open. Add one, or give them as one source."
                );
            }
        }

        var reachable = joined.Copy();
        var betweenSources = SourceBuses.Select(bus => (From: bus, To: SourceBuses[0]));
        foreach (var (from, to) in Grid.Switches.Select(link => (link.From, link.To)).Concat(betweenSources))
        {
            reachable.Join(from, to);
        }

        if (reachable.Count > 1)
        {
            var lost = Buses(bus => reachable.Find(bus) != reachable.Find(SourceBuses[0]));
            errors.Add(
                "$.sources",
                $"No source can reach {lost}, whichever switches close. Add a line, a switch or a source."
            );
        }
    }

    private string Buses(Func<int, bool> chosen)
    {
        var names = Grid.Buses.Where((_, bus) => chosen(bus)).Select(bus => $"'{Excerpt.Of(bus.Name)}'").ToList();
        return $"{(names.Count == 1 ? "bus" : "the buses")} {NameList.Of(names)}";
    }
}
