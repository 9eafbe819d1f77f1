namespace Stormline.Grid;

/// <summary>The range over a bus's live phases: to ground, or between phases where the bus is not grounded.</summary>
internal sealed record BusVoltage(string Bus, double LowestPu, double HighestPu);

/// <summary>What the AC power flow finds in an operating state. The lists are empty if it did not converge.</summary>
/// <param name="Voltages">For each live bus.</param>
/// <param name="Loadings">For each live line.</param>
internal sealed record AcCheckResult(
    bool Converged,
    IReadOnlyList<BusVoltage> Voltages,
    IReadOnlyList<LineLoading> Loadings
);
