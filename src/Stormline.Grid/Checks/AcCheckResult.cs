namespace Stormline.Grid;

/// <summary>The range over a bus's live phases: to ground, or between phases where the bus is not grounded.</summary>
internal sealed record BusVoltage(string Bus, double LowestPu, double HighestPu);

/// <summary>What the AC power flow finds in an operating state. The lists are empty if it did not converge.</summary>
/// <param name="Voltages">For each live bus.</param>
/// <param name="Loadings">For each live line.</param>
/// <param name="Supplies">From the substation and from each grid-forming bus.</param>
/// <param name="UnfedLoads">Loads that the state serves, though a phase of theirs has no path to a source.</param>
internal sealed record AcCheckResult(
    bool Converged,
    IReadOnlyList<BusVoltage> Voltages,
    IReadOnlyList<LineLoading> Loadings,
    IReadOnlyList<Supply> Supplies,
    IReadOnlyList<string> UnfedLoads
)
{
    /// <summary>Null when nothing is live, like the other worst values.</summary>
    public BusVoltage? Lowest => Voltages.MinBy(voltage => voltage.LowestPu);

    public BusVoltage? Highest => Voltages.MaxBy(voltage => voltage.HighestPu);

    public LineLoading? WorstLoading => Loadings.MaxBy(loading => loading.Share);
}
