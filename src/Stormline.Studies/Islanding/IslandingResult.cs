using Stormline.Studies.Networks;
using Stormline.Studies.Results;

namespace Stormline.Studies.Islanding;

/// <summary>
/// The best switching sequence. Objectives are expected weighted kW less switching costs, and more is better.
/// </summary>
internal sealed record IslandingResult : OptimisedResult<IslandingRequest>
{
    /// <summary>How many there were to choose from.</summary>
    public required int Configurations { get; init; }

    public required IReadOnlyDictionary<IslandingMethod, MethodOutcome> Methods { get; init; }

    /// <summary>Leaving the island's switches as they are. Null when that is not one of the configurations.</summary>
    public required MethodOutcome? Baseline { get; init; }

    /// <summary>What the first step opens before all else, to part the island from the dead grid.</summary>
    public IReadOnlyList<Opening> Isolation { get; init; } = [];

    /// <summary>The exact method's sequence, or a quick one if the study was cut short before that.</summary>
    public required IReadOnlyList<PlannedStep> Steps { get; init; }

    /// <summary>One curve for each wind source.</summary>
    public required IReadOnlyList<RiskCurve> BatteryRisk { get; init; }

    public required FeederOutline Network { get; init; }
}

/// <param name="Sequence">The configuration of each step.</param>
/// <param name="Operations">How many there are if the outage runs to its longest.</param>
internal sealed record MethodOutcome(double Objective, IReadOnlyList<string> Sequence, int Operations)
{
    /// <summary>Only for progressive hedging.</summary>
    public int? Iterations { get; init; }

    public bool? Converged { get; init; }
}

internal sealed record PlannedStep
{
    /// <summary>From 1, counted from the start of the outage.</summary>
    public required int Step { get; init; }

    /// <summary>That the outage lasts this long or longer.</summary>
    public required double Probability { get; init; }

    public required string Configuration { get; init; }

    /// <summary>What to do before the step, in order.</summary>
    public required IReadOnlyList<SwitchOperation> Operations { get; init; }

    /// <summary>The switches that are open during it.</summary>
    public required IReadOnlyList<string> Open { get; init; }

    /// <summary>Weight times kW served, before switching costs.</summary>
    public required double Value { get; init; }

    public required ServedKw Critical { get; init; }

    public required ServedKw Noncritical { get; init; }

    public required IReadOnlyList<SourceZone> Zones { get; init; }

    public required IReadOnlyList<ShedLoad> Shed { get; init; }
}

internal enum SwitchAction
{
    Open,
    Close,
}

internal sealed record SwitchOperation(string Switch, SwitchAction Action, double Cost);

internal sealed record ServedKw(double Kw, double DemandKw);

/// <summary>The buses that one source serves.</summary>
internal sealed record SourceZone(
    string Source,
    string Bus,
    double AvailableKw,
    double ServedKw,
    IReadOnlyList<string> Buses
)
{
    /// <summary>The feeder file's units that run in parallel with it, and count in its available kW.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];
}

internal sealed record ShedLoad(string Load, string Bus, bool Critical, double ShedKw, double DemandKw);

internal sealed record RiskCurve(string Source, IReadOnlyList<RiskPoint> Points);

/// <param name="Risk">The share of steps in which wind and battery give less than the plan counts on.</param>
internal sealed record RiskPoint(double Kwh, double Risk);
