using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Preparedness.Review;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Studies.Results;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Studies.Preparedness;

/// <summary>The objective is the staging cost plus <see cref="Cvar"/>, in dollars.</summary>
internal sealed record PreparednessResult : OptimisedResult<PreparednessRequest>
{
    public required StagingPlan Plan { get; init; }

    public required StagingCosts StagingCost { get; init; }

    public required double ExpectedLoss { get; init; }

    public required double ValueAtRisk { get; init; }

    public required double Cvar { get; init; }

    /// <summary>With nothing staged or hired.</summary>
    public required Baseline Baseline { get; init; }

    public required IReadOnlyList<StormOutcome> Scenarios { get; init; }

    public required IReadOnlyList<ServedPoint> Served { get; init; }

    public required StormSchedule WorstStorm { get; init; }

    /// <summary>The objective on storms that the plan was not made for. Null when there were none.</summary>
    public Estimate? OutOfSample { get; init; }

    /// <summary>One row for each alpha. Empty unless the request asks for it.</summary>
    public required IReadOnlyList<AlphaOutcome> Comparison { get; init; }

    /// <summary>Null if the study was cancelled before the check.</summary>
    public AcSummary? AcCheck { get; init; }

    public TrackOutline? Track { get; init; }

    public required FeederOutline Feeder { get; init; }

    public required IReadOnlyDictionary<string, string> RegionOfBus { get; init; }

    /// <summary>The sources that are on the feeder whatever the plan.</summary>
    public required IReadOnlyList<SourceOutline> Sources { get; init; }
}

internal sealed record StagingCosts(double Units, double Fuel, double Crews)
{
    public double Total => Units + Fuel + Crews;
}

internal sealed record Baseline(double Objective, double ExpectedLoss, double Cvar);

/// <param name="ServedShare">Of the energy that the loads wanted within the horizon.</param>
/// <param name="OutageHours">The mean over the loads, where shedding a share counts as that share of the time.</param>
internal sealed record StormOutcome(
    string Name,
    double Probability,
    double StormEndH,
    int LinesDown,
    int LinesMended,
    Loss Loss,
    double ServedShare,
    double OutageHours
)
{
    public double? BaselineLoss { get; init; }
}

/// <summary>The share of load that is served in the step from this hour.</summary>
/// <param name="Plan">The mean over the scenarios.</param>
internal sealed record ServedPoint(double Hour, double Plan, double Baseline, double WorstStorm);

/// <summary>How the plan for one risk level does on the storms of the comparison.</summary>
/// <param name="Gap">What its solve proved, on the storms that it was planned for.</param>
/// <param name="ValueOfCvar">(4.86): how much more the plan for the mean costs at this alpha, as a share.</param>
/// <param name="CostOfCaution">(4.88), as a positive share: how much more this plan costs on average.</param>
internal sealed record AlphaOutcome(
    double Alpha,
    StagingPlan Plan,
    double? Gap,
    double StagingCost,
    double ExpectedLoss,
    double Cvar,
    double ServedShare,
    double OutageHours,
    double ValueOfCvar,
    double CostOfCaution
);

/// <param name="Sampled">The paths of the first scenarios.</param>
internal sealed record TrackOutline(
    string Name,
    DateTimeOffset Start,
    IReadOnlyList<Fix> Fixes,
    IReadOnlyList<IReadOnlyList<Fix>> Sampled
);

internal enum SourceKind
{
    Generator,
    Storage,
    Solar,
}

internal sealed record SourceOutline(string Name, SourceKind Kind, string Bus, double Kw);
