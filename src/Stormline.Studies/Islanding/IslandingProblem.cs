using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Studies.Islanding.Methods;
using Stormline.Studies.Islanding.Model;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding;

/// <summary>An islanding request that has been checked, with its configurations and the moves between them.</summary>
/// <param name="Locked">The switches that stay as they are. In <see cref="Grid"/> they are lines, or absent.</param>
internal sealed record IslandingProblem(
    SwitchGraph Graph,
    IReadOnlyList<GridSwitch> Locked,
    Outage Outage,
    IReadOnlyList<Configuration> Configurations,
    Transitions Transitions,
    IReadOnlyList<string> Warnings
)
{
    private const int MostSwitches = 1000;

    public Microgrid Grid => Graph.Grid;

    /// <summary>Whether a plan could use more configurations than these.</summary>
    public bool LeavesSomeOut { get; private init; }

    /// <summary>The breakers that the plan opens first.</summary>
    public IEnumerable<Breaker> ToOpen => Grid.Breakers.Where(breaker => breaker.Closed);

    /// <summary>Throws with the faults in <paramref name="errors"/> and those that it finds.</summary>
    public static IslandingProblem Read(IslandingRequest request, InputFiles files, InputErrors errors)
    {
        var warnings = new List<string>();
        if (request.Solve.Method != SolveMethod.Auto)
        {
            errors.Add("$.solve.method", "An islanding study has only the method 'auto'. Compare some with 'methods'.");
        }

        var outage = errors.Try(() => Outage.Read(request));
        var grid = request.Feeder is null
            ? TypedNetwork.Read(request, errors)
            : FeederNetwork.Read(request, request.StepHours * (outage?.Steps ?? 1), files, errors, warnings);
        request = request with { Sources = [.. request.Sources, .. grid.OwnSources] };
        if (request.Sources.Count == 0 && !errors.AnyWithin("$.sources"))
        {
            var own = request.Feeder is null ? "" : " The feeder file has no unit that can start this island.";
            errors.Add("$.sources", $"Give at least one source.{own}");
        }

        var sourceNames = request.Sources.Select(source => source.Name ?? source.Bus).ToList();
        var buses = new NameIndex("bus", [.. grid.Buses.Select(bus => bus.Name)]);
        var sourceBuses = request
            .Sources.Select((source, index) => buses.Find(source.Bus, $"$.sources[{index}].bus", errors) ?? 0)
            .ToList();
        NameIndex.RefuseRepeats(sourceNames, "$.sources", errors);
        var switches = SwitchesNow(grid, request.Replan.Open, errors);
        switches = switches.Count > MostSwitches && !errors.Any ? Laterals.Lock(grid, switches, sourceBuses) : switches;
        var (free, locked) = (switches.FindAll(link => !link.Locked), switches.FindAll(link => link.Locked));
        if (free.Count > MostSwitches)
        {
            errors.Add(
                "$.switches",
                $"At most {MostSwitches} switches may move, and here {free.Count} do. Set \"locked\": true on some."
            );
        }

        errors.ThrowIfAny();
        outage = Outage.Read(request);
        var graph = new SwitchGraph(
            grid with
            {
                Lines = [.. grid.Lines, .. locked.Where(link => link.Closed)],
                Switches = free,
                Breakers = BreakersNow(grid, request.Replan.Open),
            },
            sourceBuses,
            sourceNames
        );
        NameList.Warn(
            warnings,
            "These sources lack a phase that buses joined to them need, and are counted on to serve those all the same",
            graph.SourcesLackingAPhase()
        );
        var near = request is { Feeder: not null, Configurations: null }
            ? Model.Configurations.NearIfTooMany(graph, outage.Steps)
            : [];
        var configurations =
            request.Configurations is { } listed ? Model.Configurations.Read(listed, graph, locked, outage.Steps)
            : near.Count > 0 ? near
            : Model.Configurations.Enumerate(graph, outage.Steps);
        if (near.Count > 0)
        {
            warnings.Add(
                FormattableString.Invariant($"There are too many configurations, so the plan uses the {near.Count:#,0}")
                    + " that the fewest operations reach. For an exact plan, lock some switches or give islandAt."
            );
        }

        var transitions = new Transitions(free, configurations, request.MaxOperationsPerStep);
        var openings = graph.Grid.Breakers.Where(breaker => breaker.Closed).Select(breaker => breaker.Opening);
        warnings.InsertRange(0, DeadGrid.Warnings(openings));
        var problem = new IslandingProblem(graph, locked, outage, configurations, transitions, warnings)
        {
            LeavesSomeOut = near.Count > 0,
        };
        problem.CheckFirstStep(request.MaxOperationsPerStep);
        if (request.MaxOperationsPerStep == 1 && configurations.Count > 1)
        {
            warnings.Add(
                "A change of configuration opens one switch and closes another, so with maxOperationsPerStep "
                    + "1 none can follow the first."
            );
        }

        return problem;
    }

    private static List<GridSwitch> SwitchesNow(Microgrid grid, IReadOnlyList<string>? openNow, InputErrors errors)
    {
        var switches = grid.Switches;
        var byName = switches.GroupBy(link => link.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var repeat in byName.SelectMany(same => same.Skip(1)))
        {
            errors.Add(repeat.Place, $"Another switch is already named '{repeat.Name}'.");
        }

        var names = new NameIndex("switch", [.. switches.Select(link => link.Name), .. grid.StubSwitches]);
        var open = openNow?.Select((name, index) => names.Find(name, $"$.replan.open[{index}]", errors)).ToHashSet();
        return
        [
            .. switches.Select((link, index) => open is null ? link : link with { Closed = !open.Contains(index) }),
        ];
    }

    private static IReadOnlyList<Breaker> BreakersNow(Microgrid grid, IReadOnlyList<string>? openNow)
    {
        var names = new NameIndex("switch", [.. grid.Breakers.Select(breaker => breaker.Opening.Name)]);
        var open = openNow?.Select(name => names.Find(name, "$.replan.open", new InputErrors())).ToHashSet();
        return open is null
            ? grid.Breakers
            : [.. grid.Breakers.Select((breaker, index) => breaker with { Closed = !open.Contains(index) })];
    }

    private void CheckFirstStep(int maxOperations)
    {
        var fewest = Enumerable
            .Range(0, Configurations.Count)
            .Min(to => Transitions.Operations(Transitions.Present, to));
        if (fewest > maxOperations)
        {
            Graph.Trace(
                [.. Enumerable.Range(0, Grid.Switches.Count).Where(link => !Grid.Switches[link].Closed)],
                out var fault
            );
            throw new InputException(
                "$.maxOperationsPerStep",
                $"The present switch state {fault ?? "is not among the configurations"}. Reaching a configuration "
                    + $"before the first step takes {fewest} operations, and only {maxOperations} are allowed. "
                    + "Raise this, or open switches with \"closed\": false."
            );
        }
    }
}
