using Stormline.Optimization.Progress;
using Stormline.Studies.Networks;
using Stormline.Studies.Results;

namespace Stormline.Studies.Pickup;

/// <summary>The objective and bound are those of the <see cref="Recommended"/> strategy. More is better.</summary>
internal sealed record PickupResult : OptimisedResult<PickupRequest>
{
    /// <summary>The better of centralized and distributed, or else unlimited. Null when there is no plan.</summary>
    public required Strategy? Recommended { get; init; }

    /// <summary>Those that found a plan.</summary>
    public required IReadOnlyDictionary<Strategy, StrategyResult> Strategies { get; init; }

    /// <summary>What must open before any unit starts, to part the islands from the dead grid and faults.</summary>
    public IReadOnlyList<Opening> Isolation { get; init; } = [];

    public IReadOnlyList<IslandFacts> Islands { get; init; } = [];

    public required IReadOnlyList<AdmmRound> Admm { get; init; }

    public required IReadOnlyList<LoadFacts> Loads { get; init; }

    public required FeederOutline Feeder { get; init; }
}

/// <param name="Former">The unit that starts it, and holds its voltage.</param>
/// <param name="Units">The others.</param>
internal sealed record IslandFacts(string Former, IReadOnlyList<string> Units, IReadOnlyList<string> Loads);

internal sealed record LoadFacts(string Name, string Bus, string Microgrid, double Kw, double Priority);

/// <summary>One round of one island's microgrids.</summary>
/// <param name="RoundingResidual">Null while the binaries are only relaxed.</param>
internal sealed record AdmmRound(
    string Island,
    int Iteration,
    double PrimalResidual,
    double DualResidual,
    double? RoundingResidual,
    double Penalty
);

/// <param name="Seconds">For the distributed strategy, from its first round to its last. For the others, in the
/// solver.</param>
internal sealed record StrategyResult(double Objective, double? Bound, double Seconds, IReadOnlyList<PickupStep> Steps)
{
    public double? Gap => GapRule.Maximising.Between(Objective, Bound);

    /// <summary>Set when time ran out before the microgrids agreed, and an island was planned as a whole.</summary>
    public bool PlannedWhole { get; init; }

    public bool Feasible => Steps.All(step => step.Feasible);

    /// <summary>Null when no step has an AC solution.</summary>
    public double? VoltageErrorPu => Steps.Max(step => step.Ac?.VoltageErrorPu);

    public IReadOnlyList<double> RiskIndex => [.. Steps.Select(step => step.RiskIndex)];

    public IReadOnlyList<double> RestoredShare => [.. Steps.Select(step => step.RestoredShare)];
}

/// <summary>One step of a plan. Powers are summed over the islands.</summary>
internal sealed record PickupStep
{
    /// <summary>From 1.</summary>
    public required int Step { get; init; }

    public required IReadOnlyList<string> PickedUp { get; init; }

    public required double RestoredKw { get; init; }

    public required double RestoredShare { get; init; }

    /// <summary>The net load that the step adds, at the forecast.</summary>
    public required double IncrementKw { get; init; }

    /// <summary>Of that net load, on the fresh samples.</summary>
    public required double CvarKw { get; init; }

    public required double AllowanceKw { get; init; }

    /// <summary>The share of fresh samples in which some island passes its allowance.</summary>
    public required double RiskIndex { get; init; }

    /// <summary>How many there were. Fewer than the request's when the time for the checks ran out.</summary>
    public int? FreshSamples { get; init; }

    /// <summary>
    /// Whether a check apart from the solver finds power balanced, and voltages, ratings and frequency within limits.
    /// </summary>
    public required bool Feasible { get; init; }

    /// <summary>Null when nothing is live, or the AC power flow did not converge or was skipped.</summary>
    public required AcStep? Ac { get; init; }

    /// <summary>Whether the time for the checks ran out before this step's AC power flow.</summary>
    public bool AcSkipped { get; init; }

    public required IReadOnlyList<UnitSetting> Units { get; init; }

    /// <summary>By regulator, its steps from neutral.</summary>
    public required IReadOnlyDictionary<string, int> Taps { get; init; }

    public required IReadOnlyList<string> CapacitorsOn { get; init; }
}

internal sealed record UnitSetting(
    string Name,
    double Kw,
    double Kvar,
    IReadOnlyList<double> KwByPhase,
    IReadOnlyList<double> KvarByPhase
);

/// <param name="HighestLoading">As a share of the line's rating, or of its widened one.</param>
/// <param name="VoltageErrorPu">The most that the linear model is off, over all buses and phases.</param>
/// <param name="Violations">The buses, lines and voltage-holding units that are past their limits.</param>
internal sealed record AcStep(
    double LowestPu,
    double HighestPu,
    double HighestLoading,
    double LossKw,
    double VoltageErrorPu,
    IReadOnlyList<string> Violations
);
