namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>The limits of the three-phase model. A branch's rating is shared evenly among its phases.</summary>
internal static class PhaseLimits
{
    // Keeps a widened limit clear of the solver's tolerances.
    private const double Margin = 1e-5;

    /// <summary>Limits that the undamaged feeder keeps at these load levels, and at any share of them.</summary>
    /// <param name="peakLevels">By load. 1 when left out.</param>
    public static Limits Widened(
        ThreePhaseNetwork network,
        VoltageOptions voltage,
        IReadOnlyList<double>? peakLevels = null
    )
    {
        var radial = network.Radial;
        var limits = Limits.Stated(radial, voltage);

        // With all load and capacitors on, and with none. What lies between is a blend of the two.
        foreach (var share in new[] { 1.0, 0.0 })
        {
            var state = RadialState.Undamaged(
                radial,
                [.. radial.Loads.Select((_, load) => share * (peakLevels?[load] ?? 1))]
            );
            state = state with { CapacitorShares = [.. network.Capacitors.Select(_ => share)] };
            var flow = ThreePhaseFlow.Solve(network, limits, state);
            foreach (var node in flow.NodesOutOfRange)
            {
                var pu = Array.ConvertAll(network.PhasesAt(node), phase => flow.Pu(node, phase));
                limits.MinPu[node] = Math.Min(limits.MinPu[node], pu.Min() - Margin);
                limits.MaxPu[node] = Math.Max(limits.MaxPu[node], pu.Max() + Margin);
            }

            foreach (var branch in flow.OverloadedBranches)
            {
                limits.RatingKva[branch] = flow.RatingNeededKva(branch) * (1 + Margin);
            }
        }

        return limits;
    }
}
