using Stormline.Optimization.Progress;
using Stormline.Studies.Islanding.Methods;
using Stormline.Studies.Islanding.Model;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Islanding;

/// <summary>Spells out the methods' sequences as a result, in the user's names.</summary>
internal sealed class IslandingSummary(IslandingRequest request, IslandingProblem problem, double[][] values)
{
    private readonly Sequencer sequencer = new(problem.Outage, problem.Transitions, values);
    private readonly LoadService service = new(problem.Graph, problem.Outage);
    private readonly Microgrid grid = problem.Grid;
    private readonly Outage outage = problem.Outage;

    public IslandingResult Result(IReadOnlyList<ChosenSequence> sequences, IReadOnlyList<RiskCurve> curves)
    {
        var exact = sequences.Single(chosen => chosen.Method == IslandingMethod.Exact).Sequence;
        var unchanged = Enumerable
            .Range(0, problem.Configurations.Count)
            .Where(to => problem.Transitions.Operations(problem.Transitions.Present, to) == 0);
        return new IslandingResult
        {
            Kind = request.Kind,
            Objective = sequencer.Score(exact),
            Bound = sequencer.Score(exact),
            StopReason = StopReason.Gap,
            Warnings = problem.Warnings,
            Configurations = problem.Configurations.Count,
            Methods = sequences.ToDictionary(
                chosen => chosen.Method,
                chosen => Outcome(chosen.Sequence) with { Iterations = chosen.Iterations, Converged = chosen.Converged }
            ),
            Baseline = unchanged.Select(now => Outcome([.. exact.Select(_ => now)])).FirstOrDefault(),
            Steps =
            [
                .. exact.Select(
                    (now, step) =>
                        StepOf(
                            step,
                            step == 0 ? null : problem.Configurations[exact[step - 1]],
                            problem.Configurations[now]
                        )
                ),
            ],
            BatteryRisk = curves,
            Network = Outline(),
            Request = request,
        };
    }

    private MethodOutcome Outcome(int[] sequence) =>
        new(
            sequencer.Score(sequence),
            [.. sequence.Select(chosen => problem.Configurations[chosen].Name)],
            sequencer.Operations(sequence)
        );

    private PlannedStep StepOf(int step, Configuration? before, Configuration now)
    {
        var sources = service.SourcesUnder(now);
        var servedKw = new double[sources.Length];
        var value = service.Serve(sources, step, servedKw);
        var loads = service
            .Loads.Select(
                (load, index) =>
                    (Load: load, Source: sources[index], Kw: servedKw[index], DemandKw: load.Kw * outage.Levels[step])
            )
            .ToList();
        ServedKw Total(bool critical) =>
            new(
                loads.Where(served => served.Load.Critical == critical).Sum(served => served.Kw),
                loads.Where(served => served.Load.Critical == critical).Sum(served => served.DemandKw)
            );

        var sourceOf = problem.Graph.Trace(now.Open, out _);
        return new PlannedStep
        {
            Step = outage.FirstStep + step,
            Probability = outage.Reaches[step],
            Configuration = now.Name,
            Operations = [.. Operations(before, now)],
            Open =
            [
                .. now
                    .Open.Select(link => grid.Switches[link])
                    .Concat(problem.Locked.Where(link => !link.Closed))
                    .Select(link => link.Name),
            ],
            Value = value,
            Critical = Total(critical: true),
            Noncritical = Total(critical: false),
            Zones =
            [
                .. outage.Supplies.Select(
                    (supply, source) =>
                        new SourceZone(
                            supply.Name,
                            grid.Buses[problem.Graph.SourceBuses[source]].Name,
                            supply.Kw[step],
                            loads.Where(served => served.Source == source).Sum(served => served.Kw),
                            [
                                .. grid
                                    .Buses.Where((_, bus) => sourceOf[problem.Graph.SectionOf[bus]] == source)
                                    .Select(bus => bus.Name),
                            ]
                        )
                ),
            ],
            Shed =
            [
                .. loads
                    .Where(served => served.Kw < served.DemandKw)
                    .Select(served => new ShedLoad(
                        served.Load.Name,
                        grid.Buses[served.Load.Bus].Name,
                        served.Load.Critical,
                        served.DemandKw - served.Kw,
                        served.DemandKw
                    )),
            ],
        };
    }

    // Openings come first, so that two sources are never joined on the way.
    private IEnumerable<SwitchOperation> Operations(Configuration? before, Configuration now) =>
        from link in grid.Switches.Index()
        let opens = now.Open.Contains(link.Index)
        where opens != (before?.Open.Contains(link.Index) ?? !link.Item.Closed)
        orderby opens descending
        select new SwitchOperation(link.Item.Name, opens ? SwitchAction.Open : SwitchAction.Close, link.Item.Cost);

    private FeederOutline Outline()
    {
        var links = grid.Lines.Concat(grid.Switches).Concat(problem.Locked.Where(link => !link.Closed));
        var branches = links.Select(link => new BranchOutline(
            link.Name,
            grid.Buses[link.From].Name,
            grid.Buses[link.To].Name,
            link switch
            {
                GridSwitch { Closed: true } => BranchKind.Switch,
                GridSwitch => BranchKind.Tie,
                _ => BranchKind.Overhead,
            },
            (grid.BusPhases[link.From] & grid.BusPhases[link.To]).Indexes().Length
        ));
        return new FeederOutline(grid.Buses, [.. branches], grid.Geographic);
    }
}
