using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Results;

namespace Stormline.Studies.Restoration;

/// <summary>The objective is the net resilience of the first policy: <c>updated</c>, when that was run.</summary>
internal sealed record RestorationResult : StudyResult<RestorationRequest>
{
    public required ForecastSummary Forecast { get; init; }

    public required IReadOnlyDictionary<string, PolicySummary> Policies { get; init; }

    /// <summary>The days of the backtest. None in a live study.</summary>
    public required IReadOnlyList<DateOnly> Days { get; init; }

    /// <summary>The resilience of serving every load throughout.</summary>
    public required double FullResilience { get; init; }

    public required ShownOutage Outage { get; init; }
}

/// <param name="TrainingDays">Those without gaps, as are <paramref name="TestDays"/>.</param>
/// <param name="MissRate">How often the next step's renewables fell below the promise on test days, if any.</param>
internal sealed record ForecastSummary(
    int Components,
    double CovarianceFloor,
    int TrainingDays,
    int TestDays,
    double? MissRate,
    IReadOnlyList<double> MissRateByStep,
    IReadOnlyList<CandidateSummary> Candidates
);

/// <summary>How a mixture did on held-out training days.</summary>
internal sealed record CandidateSummary(
    int Components,
    double CovarianceFloor,
    double LossKw,
    double UncalibratedMissRate
);

/// <summary>What a policy delivered. Energies and resilience are means per day.</summary>
/// <param name="Bound">Under foresight, a resilience that no policy can pass.</param>
/// <param name="MissRate">The share of steps in which renewables gave less than the plan counted on.</param>
/// <param name="ShortfallRate">The share of steps in which a promised load was dropped.</param>
internal sealed record PolicySummary(
    double Resilience,
    double? Bound,
    double ServedKwh,
    double GeneratorKwh,
    double RegulationKwh,
    double SpillageKwh,
    double ShortfallKwh,
    double MissRate,
    double ShortfallRate,
    IReadOnlyList<double> ResilienceByDay
)
{
    /// <summary>Null in a result of release 1.0.</summary>
    public Conduct? Operation { get; init; }
}

/// <summary>One outage in detail: the live one, or the first policy's median day.</summary>
/// <param name="Loads">In the order of the letters in <see cref="StepRecord.Loads"/>.</param>
internal sealed record ShownOutage(
    DateOnly? Date,
    IReadOnlyList<ShownLoad> Loads,
    IReadOnlyList<StepRecord> Steps,
    IReadOnlyList<Fan> Fans
);

internal sealed record ShownLoad(string Microgrid, string Name, double Weight, double PeakKw, bool Critical = false);

/// <summary>The forecast of all renewables for the steps to come, once so many are over.</summary>
/// <param name="LowKw">The quantile at 1 - confidence. <paramref name="HighKw"/> is the one at the confidence.</param>
internal sealed record Fan(
    int StepsOver,
    IReadOnlyList<double> LowKw,
    IReadOnlyList<double> MedianKw,
    IReadOnlyList<double> HighKw
);
