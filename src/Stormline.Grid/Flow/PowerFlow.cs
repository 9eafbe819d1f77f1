using System.Numerics;

namespace Stormline.Grid;

/// <summary>The unbalanced AC power flow of a radial or meshed feeder, with its controls.</summary>
internal static class PowerFlow
{
    private const int MostControlRounds = 100;

    public static PowerFlowResult Solve(Feeder feeder)
    {
        var (network, converged, controlsSettled) = Settle(feeder);
        return Result(network, converged, controlsSettled);
    }

    /// <summary>Solves, lets the controls act, and solves again, until they rest.</summary>
    public static (Network Network, bool Converged, bool ControlsSettled) Settle(Feeder feeder)
    {
        var network = new Network(feeder);
        for (var round = 1; ; round++)
        {
            var converged = network.Solve();
            if (!converged && FloatingWyes.AsDeltas(feeder) is { } centred)
            {
                return Settle(centred);
            }

            var actions = converged && network.Feeder.ControlsAct ? NextActions(network) : [];
            if (actions.Count == 0 || round == MostControlRounds)
            {
                return (network, converged, actions.Count == 0);
            }

            actions.ForEach(action => action.Apply());
        }
    }

    // The controls with the shortest delay act first, and the others then think again.
    private static List<ControlAction> NextActions(Network network)
    {
        var wishes = network
            .Feeder.Regulators.Select(regulator => TapChanger.Decide(regulator, network))
            .Concat(network.Feeder.CapacitorControls.Select(control => CapacitorSwitch.Decide(control, network)))
            .OfType<ControlAction>();
        return [.. wishes.GroupBy(action => action.DelaySeconds).MinBy(group => group.Key)?.AsEnumerable() ?? []];
    }

    private static PowerFlowResult Result(Network network, bool converged, bool controlsSettled)
    {
        var feeder = network.Feeder;
        var supplies = feeder.Sources.Select(source => SupplyOf(source, network)).ToList();
        var unfed = feeder.Loads.Where(load => load.Kw > 0 && !network.Live.Has(load.Connection.Terminal));
        var runaways = feeder.Regulators.Where(regulator => feeder.ControlsAct && network.Live.RunsAway(regulator));
        return new PowerFlowResult
        {
            Converged = converged,
            ControlsSettled = controlsSettled,
            Voltages = [.. feeder.Buses.SelectMany(bus => VoltagesOf(bus, network))],
            Loadings = [.. feeder.Lines.Where(network.Has).Select(line => LoadingOf(line, network))],
            Supplies = supplies,
            LossKw = supplies.Sum(supply => supply.Kw) - network.NetDemand().Real / 1000,
            Taps = feeder.Regulators.ToDictionary(regulator => regulator.Name, regulator => TapOf(regulator, network)),
            CapacitorSteps = network.StepsOn,
            RunawayRegulators = [.. runaways.Select(regulator => regulator.Name)],
            UnfedLoads = [.. unfed.Select(load => load.Name)],
        };
    }

    private static IEnumerable<PhaseVoltage> VoltagesOf(Bus bus, Network network) =>
        from phase in bus.PhaseNodes
        let node = new Node(bus.Name, phase)
        let isLive = network.Live.Has(node)
        select new PhaseVoltage(bus.Name, phase, isLive, isLive ? network.Volts(node) / bus.BaseVoltsToGround : 0);

    private static LineLoading LoadingOf(Line line, Network network)
    {
        var amps = network.Flows(line).Max(flow => flow.Amps.Magnitude);
        return new LineLoading(line.Name, amps, amps / line.RatingAmps);
    }

    private static Supply SupplyOf(Source source, Network network)
    {
        var kva =
            network
                .Flows(source)
                .Aggregate(Complex.Zero, (sum, flow) => sum - flow.Volts * Complex.Conjugate(flow.Amps)) / 1000;
        return new Supply(source.Bus, kva.Real, kva.Imaginary);
    }

    private static int TapOf(Regulator regulator, Network network)
    {
        var winding = network.Feeder.Transformers[regulator.Transformer].Windings[regulator.TapWinding];
        return winding.StepsTo(network.Taps[regulator.Transformer][regulator.TapWinding]);
    }
}
