using Stormline.Grid;

namespace Stormline.Studies.Networks;

/// <summary>Checks how a plan runs the feeder against the unbalanced AC power flow.</summary>
internal sealed class AcAudit(Feeder feeder, RadialNetwork network, VoltageOptions voltage)
{
    // Less than a regulator's step, or than a rating is known to, is not worth a warning.
    private const double TolerancePu = 0.005;
    private const double LoadingTolerance = 0.02;

    private readonly Lazy<AcCheckResult> normal = new(() => AcCheck.Run(feeder, new OperatingState()));

    /// <summary>The undamaged feeder at its nominal load.</summary>
    public AcFindings Undamaged() => Findings(normal.Value, scenario: null, hour: null);

    /// <param name="capacitorsOff">Those that the plan switches off. The others do as the feeder file says.</param>
    public AcFindings Check(
        Dispatch dispatch,
        Demand demand,
        string scenario,
        double hour,
        IEnumerable<string>? capacitorsOff = null
    )
    {
        var live = dispatch
            .Roots.SelectMany(root => dispatch.Walk(network, root))
            .Select(step => network.Nodes[step.Node].Bus)
            .ToHashSet();
        var state = new OperatingState
        {
            DeadBuses = [.. feeder.Buses.Names.Where(bus => !live.Contains(bus))],
            OpenLines = Lines((branch, conducts) => !conducts && !branch.NormallyOpen),
            ClosedTies = Lines((branch, conducts) => conducts && branch.NormallyOpen),
            LoadMultipliers = network
                .Loads.Index()
                .ToDictionary(
                    load => load.Item.Name,
                    load =>
                        dispatch.Served[load.Index]
                        * (load.Item.Kw > 0 ? demand.Kw(load.Index) / load.Item.Kw : demand.Level)
                ),
            Injections =
            [
                .. dispatch
                    .Generation.Where(output => !dispatch.Roots.Contains(output.Node))
                    .Select(output => new Injection(network.Nodes[output.Node].Bus, output.Kw, output.Kvar)),
            ],
            HeldCapacitors = (capacitorsOff ?? []).ToDictionary(name => name, _ => false),
            GridFormers =
            [
                .. dispatch.Roots.Where(root => root != 0).Select(root => new GridFormer(network.Nodes[root].Bus)),
            ],
        };
        return Findings(AcCheck.Run(feeder, state), scenario, hour);

        List<string> Lines(Func<Branch, bool, bool> wanted) =>
            [
                .. network
                    .Branches.Where((branch, index) => wanted(branch, dispatch.Conducts[index]))
                    .SelectMany(branch => branch.Lines)
                    .Select(line => network.Lines[line].Name),
            ];
    }

    private AcFindings Findings(AcCheckResult result, string? scenario, double? hour)
    {
        var usualPu = normal.Value.Voltages.ToDictionary(bus => bus.Bus);
        var usualShare = normal.Value.Loadings.ToDictionary(line => line.Line, line => line.Share);
        return new AcFindings(
            Summary(result.Voltages, result.Voltages, result.Loadings),
            Summary(
                result.Voltages.Where(bus =>
                    bus.LowestPu
                    < Math.Min(voltage.MinPu, usualPu.GetValueOrDefault(bus.Bus)?.LowestPu ?? 1) - TolerancePu
                ),
                result.Voltages.Where(bus =>
                    bus.HighestPu
                    > Math.Max(voltage.MaxPu, usualPu.GetValueOrDefault(bus.Bus)?.HighestPu ?? 1) + TolerancePu
                ),
                result.Loadings.Where(line =>
                    line.Share > Math.Max(1, usualShare.GetValueOrDefault(line.Line)) + LoadingTolerance
                )
            )
        );

        AcSummary Summary(IEnumerable<BusVoltage> low, IEnumerable<BusVoltage> high, IEnumerable<LineLoading> loaded) =>
            new(
                States: 1,
                Unsolved: result.Converged ? 0 : 1,
                low.Select(bus => new AcExtreme(bus.LowestPu, bus.Bus, scenario, hour)).MinBy(extreme => extreme.Value),
                high.Select(bus => new AcExtreme(bus.HighestPu, bus.Bus, scenario, hour))
                    .MaxBy(extreme => extreme.Value),
                loaded
                    .Select(line => new AcExtreme(line.Share, line.Line, scenario, hour))
                    .MaxBy(extreme => extreme.Value)
            );
    }
}
