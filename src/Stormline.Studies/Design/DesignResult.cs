using Stormline.Studies.Networks;
using Stormline.Studies.Results;

namespace Stormline.Studies.Design;

/// <summary>A design and its evidence. Objectives are in dollars a year.</summary>
internal sealed record DesignResult : OptimisedResult<DesignRequest>
{
    public required DesignPlan Plan { get; init; }

    public required YearlyCosts Costs { get; init; }

    /// <summary>Doing nothing.</summary>
    public required YearlyCosts Baseline { get; init; }

    /// <summary>The plan's poles, without its switches and generators.</summary>
    public required YearlyCosts HardeningOnly { get; init; }

    /// <summary>The plan again, item by item with prices.</summary>
    public required IReadOnlyList<Purchase> Purchases { get; init; }

    public required IReadOnlyList<ScenarioOutcome> Scenarios { get; init; }

    public required IReadOnlyList<ServedShare> Served { get; init; }

    /// <summary>The storm that costs the plan most. Null when no storm damages the planned feeder.</summary>
    public required WorstStorm? WorstStorm { get; init; }

    /// <summary>Null when the storms come from a damage file, or the study was cancelled.</summary>
    public OutOfSample? OutOfSample { get; init; }

    /// <summary>Null unless it was asked for.</summary>
    public ReplicationGap? Replication { get; init; }

    /// <summary>Null when the study was cancelled.</summary>
    public AcSummary? AcCheck { get; init; }

    public required FeederOutline Feeder { get; init; }
}

/// <param name="Objective">The yearly share of the investment, and the storms' cost.</param>
/// <param name="Investment">In dollars, once.</param>
/// <param name="ShedPerYear">With a risk level, this and the next two weigh the worst storms only, as the objective
/// does.</param>
internal sealed record YearlyCosts(
    double Objective,
    double Investment,
    double InvestmentPerYear,
    double ShedPerYear,
    double GenerationPerYear,
    double RepairPerYear
);

internal enum Measure
{
    Hardening,
    Switch,
    Generator,
}

/// <param name="Line">Null for a generator.</param>
/// <param name="Bus">Null for hardening.</param>
/// <param name="Cost">In dollars, once.</param>
internal sealed record Purchase(Measure Measure, string? Line, string? Bus, string? PoleType, int? Poles, double Cost);

internal sealed record ScenarioOutcome(
    string Name,
    double Probability,
    StormCost Baseline,
    StormCost HardeningOnly,
    StormCost Plan
);

/// <summary>What one storm costs, in dollars.</summary>
internal sealed record StormCost(
    double Shed,
    double Generation,
    double Repair,
    double ShedKwh,
    int LinesDown,
    int PolesDown
)
{
    public double Total => Shed + Generation + Repair;
}

/// <summary>The expected share of the load that is served in the step that starts at this hour.</summary>
internal sealed record ServedShare(double Hour, double Baseline, double HardeningOnly, double Plan);

internal sealed record WorstStorm(string Scenario, IReadOnlyList<StormMoment> Moments);

/// <summary>The planned feeder at one hour. A bus in no island is dark.</summary>
internal sealed record StormMoment(
    double Hour,
    double ServedShare,
    IReadOnlyList<string> DamagedLines,
    IReadOnlyList<string> ClosedTies,
    IReadOnlyList<IslandOutline> Islands
);

/// <param name="Source">The bus of the substation, or of the generator that forms the island.</param>
internal sealed record IslandOutline(string Source, bool FromSubstation, double ServedKw, IReadOnlyList<string> Buses);

/// <summary>The plan's yearly cost on fresh storms.</summary>
/// <param name="Optimism">How far the fresh cost lies above the planned one, as a share of the planned one.</param>
internal sealed record OutOfSample(int Storms, Estimate Plan, Estimate Baseline, double? Optimism);

/// <summary>How much more the plan costs than the best plan for all storms, in dollars a year.</summary>
/// <param name="High">The upper end of the one-sided 95% confidence interval, whose lower end is 0.</param>
/// <param name="HighShare">That, as a share of the plan's mean cost in the replications.</param>
internal sealed record ReplicationGap(int Replications, double Mean, double High, double? HighShare);
