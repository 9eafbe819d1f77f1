using Stormline.Optimization.Progress;
using Stormline.Studies.Islanding.Methods;
using Stormline.Studies.Islanding.Model;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Islanding;

/// <summary>Spells out the methods' sequences as a result, in the user's names.</summary>
internal sealed class IslandingSummary(IslandingRequest request, IslandingProblem problem)
{
    private readonly LoadService service = new(problem.Graph, problem.Outage);
    private readonly Microgrid grid = problem.Grid;
    private readonly Outage outage = problem.Outage;

    private double IsolationCost => problem.ToOpen.Sum(breaker => breaker.Cost);

    /// <param name="cutShort">What ended some of the work early, if anything did.</param>
    public IslandingResult Result(
        IReadOnlyList<ChosenSequence> sequences,
        IReadOnlyList<RiskCurve> curves,
        StopReason? cutShort
    )
    {
        var exact = sequences.FirstOrDefault(chosen => chosen.Method == IslandingMethod.Exact)?.Sequence;
        var best = exact ?? sequences.Select(chosen => chosen.Sequence).Append(QuickSequence.Of(problem)).MaxBy(Score)!;
        var objective = Score(best);
        var bound =
            exact is null || problem.LeavesSomeOut
                ? request.Gaps().Settled(service.PooledValue() - IsolationCost, objective)
                : objective;
        var unchanged = Enumerable
            .Range(0, problem.Configurations.Count)
            .Where(to => problem.Transitions.Operations(problem.Transitions.Present, to) == 0);
        return new IslandingResult
        {
            Kind = request.Kind,
            Objective = objective,
            Bound = bound,
            StopReason =
                exact is null ? cutShort
                : request.Gaps().Between(objective, bound) <= request.Solve.Gap ? StopReason.Gap
                : StopReason.Stall,
            CutShort = cutShort,
            Warnings = problem.Warnings,
            Isolation = [.. problem.ToOpen.Select(breaker => breaker.Opening)],
            Configurations = problem.Configurations.Count,
            Methods = sequences.ToDictionary(
                chosen => chosen.Method,
                chosen => Outcome(chosen.Sequence) with { Iterations = chosen.Iterations, Converged = chosen.Converged }
            ),
            Baseline = unchanged.Select(now => Outcome([.. best.Select(_ => now)])).FirstOrDefault(),
            Steps =
            [
                .. best.Select(
                    (now, step) =>
                        StepOf(
                            step,
                            step == 0 ? null : problem.Configurations[best[step - 1]],
                            problem.Configurations[now]
                        )
                ),
            ],
            BatteryRisk = curves,
            Network = Outline(),
            Request = request,
        };
    }

    private double Score(int[] sequence)
    {
        var servedKw = new double[service.Loads.Length];
        double Value(int step) => service.Serve(service.Under(problem.Configurations[sequence[step]]), step, servedKw);

        return Sequencer.Score(outage, problem.Transitions, sequence, Value) - IsolationCost;
    }

    private MethodOutcome Outcome(int[] sequence) =>
        new(
            Score(sequence),
            [.. sequence.Select(chosen => problem.Configurations[chosen].Name)],
            problem.ToOpen.Count()
                + problem.Transitions.Moves(sequence).Sum(move => problem.Transitions.Operations(move.From, move.To))
        );

    private PlannedStep StepOf(int step, Configuration? before, Configuration now)
    {
        var allotment = service.Under(now);
        var (sources, availableKw) = (allotment.SourceOfLoad, service.AvailableKw(allotment, step));
        var servedKw = new double[sources.Length];
        var value = service.Serve(allotment, step, servedKw);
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
            Operations = [.. before is null ? Isolation() : [], .. Operations(before, now)],
            Open =
            [
                .. grid.Breakers.Select(breaker => breaker.Opening.Name),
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
                            availableKw[source],
                            loads.Where(served => served.Source == source).Sum(served => served.Kw),
                            [
                                .. grid
                                    .Buses.Where((_, bus) => sourceOf[problem.Graph.SectionOf[bus]] == source)
                                    .Select(bus => bus.Name),
                            ]
                        )
                        {
                            Units =
                            [
                                .. grid
                                    .Followers.Where(unit => sourceOf[problem.Graph.SectionOf[unit.Bus]] == source)
                                    .Select(unit => unit.Name),
                            ],
                        }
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

    private IEnumerable<SwitchOperation> Isolation() =>
        problem.ToOpen.Select(breaker => new SwitchOperation(breaker.Opening.Name, SwitchAction.Open, breaker.Cost));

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
        var places = grid.Places();
        var breakers = grid.Breakers.Where(breaker => breaker.Ends is not null).ToList();
        return new FeederOutline(
            [.. breakers.Select(breaker => breaker.Ends!.Value.Dead).Distinct(), .. grid.Buses],
            [.. breakers.Select(BranchOf), .. branches],
            grid.Geographic
        );

        BranchOutline BranchOf(Breaker breaker)
        {
            var (live, dead) = breaker.Ends!.Value;
            var kind = breaker.Closed ? BranchKind.Switch : BranchKind.Tie;
            return new(breaker.Opening.Name, dead.Name, live, kind, grid.BusPhases[places[live]].Indexes().Length);
        }
    }
}
