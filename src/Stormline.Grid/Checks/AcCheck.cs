namespace Stormline.Grid;

/// <summary>Checks one operating state of a plan with the AC power flow.</summary>
internal static class AcCheck
{
    /// <summary>The whole solution, phase by phase.</summary>
    public static PowerFlowResult Solve(Feeder feeder, OperatingState state) =>
        PowerFlow.Solve(OperatedFeeder.Of(feeder, state));

    public static AcCheckResult Run(Feeder feeder, OperatingState state)
    {
        var flow = Solve(feeder, state);
        if (!flow.Converged)
        {
            return new AcCheckResult(false, [], []);
        }

        var voltages = flow
            .Voltages.Where(phase => phase.IsLive)
            .GroupBy(phase => phase.Bus, (bus, phases) => Range(feeder.Buses[bus], [.. phases]));
        return new AcCheckResult(true, [.. voltages], flow.Loadings);
    }

    private static BusVoltage Range(Bus bus, List<PhaseVoltage> phases)
    {
        double ToNext(PhaseVoltage phase, int i) =>
            (phase.PhasorPu - phases[(i + 1) % phases.Count].PhasorPu).Magnitude / Math.Sqrt(3);

        var pu =
            bus.IsGrounded || phases.Count == 1 ? phases.ConvertAll(phase => phase.Pu) : [.. phases.Select(ToNext)];
        return new BusVoltage(bus.Name, pu.Min(), pu.Max());
    }
}
