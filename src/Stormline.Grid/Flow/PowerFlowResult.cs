using System.Numerics;

namespace Stormline.Grid;

/// <summary>The voltage from one phase of a bus to ground. A dead phase has none.</summary>
/// <param name="Phase">1, 2 or 3.</param>
internal sealed record PhaseVoltage(string Bus, int Phase, bool IsLive, Complex PhasorPu)
{
    public double Pu => PhasorPu.Magnitude;

    public double AngleDeg => double.RadiansToDegrees(PhasorPu.Phase);
}

/// <param name="Amps">In the most loaded conductor, at either end.</param>
/// <param name="Share">Of the line's rating.</param>
internal sealed record LineLoading(string Line, double Amps, double Share);

/// <summary>The power that a source gives.</summary>
internal sealed record Supply(string Bus, double Kw, double Kvar);

/// <summary>A solved feeder. Where <see cref="Converged"/> is false, its figures mean nothing.</summary>
internal sealed record PowerFlowResult
{
    public required bool Converged { get; init; }

    /// <summary>False when regulators or capacitors were still moving at the last round.</summary>
    public required bool ControlsSettled { get; init; }

    public required IReadOnlyList<PhaseVoltage> Voltages { get; init; }

    /// <summary>For each line that is closed and live.</summary>
    public required IReadOnlyList<LineLoading> Loadings { get; init; }

    public required IReadOnlyList<Supply> Supplies { get; init; }

    public required double LossKw { get; init; }

    /// <summary>Each regulator's steps from its neutral tap.</summary>
    public required IReadOnlyDictionary<string, int> Taps { get; init; }

    /// <summary>Each capacitor's steps that are on.</summary>
    public required IReadOnlyDictionary<string, int> CapacitorSteps { get; init; }

    /// <summary>The regulators that are fed from the side that they regulate, and are not reversible.</summary>
    public required IReadOnlyList<string> RunawayRegulators { get; init; }

    /// <summary>The loads that want power and have a dead phase.</summary>
    public required IReadOnlyList<string> UnfedLoads { get; init; }
}
