using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Climates;

/// <summary>The tropical storms and hurricanes that pass near a site, as they are when nearest.</summary>
/// <param name="SpeedSigma">The standard deviation of the logarithm of the speed of travel.</param>
/// <param name="East">With <paramref name="North"/>, the mean of the headings as unit vectors.</param>
internal sealed record SiteClimate(
    double StormsPerYear,
    double MeanKt,
    double SpreadKt,
    double MedianSpeedMs,
    double SpeedSigma,
    double East,
    double North
)
{
    public const double NearKm = 150;

    private const double StormKt = 34;
    private const double HurricaneKt = 64;

    // The strongest landfall in the Atlantic record.
    private const double GreatestKt = 160;

    // A storm that stalls by the site does not keep that speed along its whole track.
    private const double LeastSpeedMs = 1.5;
    private const double GreatestSpeedMs = 30;

    /// <summary>For a site that no storm has reached.</summary>
    public static SiteClimate Calm { get; } = new(0, StormKt, 0, 10, 0, 0, 1);

    // The wind above storm force is Weibull, with this shape from its moments (Justus 1978).
    private double Shape => Math.Clamp(Math.Pow(SpreadKt / MeanExcessKt, -1.086), 1, 4);

    private double MeanExcessKt => Math.Max(1, MeanKt - StormKt);

    private double ScaleKt => MeanExcessKt / SpecialFunctions.Gamma(1 + (1 / Shape));

    /// <summary>The years from the first storm's to the last's, both included.</summary>
    public static int YearsOf(IReadOnlyList<StormTrack> record) =>
        record.Max(track => track.Start.Year) - record.Min(track => track.Start.Year) + 1;

    public static SiteClimate Fit(IReadOnlyList<StormTrack> record, Place site)
    {
        var near = record
            .Select(track => Passage.Of(track, site))
            .Where(storm => Math.Abs(storm.MissKm) <= NearKm && storm.WindKt >= StormKt)
            .ToList();
        var logSpeeds = near.ConvertAll(storm => Math.Log(Math.Clamp(storm.SpeedMs, LeastSpeedMs, GreatestSpeedMs)));
        return near.Count == 0
            ? Calm
            : new SiteClimate(
                (double)near.Count / YearsOf(record),
                near.Average(storm => storm.WindKt),
                near.Select(storm => storm.WindKt).PopulationStandardDeviation(),
                Math.Exp(logSpeeds.Average()),
                logSpeeds.PopulationStandardDeviation(),
                near.Average(storm => Math.Sin(storm.HeadingRad)),
                near.Average(storm => Math.Cos(storm.HeadingRad))
            );
    }

    public double HurricanesPerYear(double withinKm) =>
        StormsPerYear * Math.Exp(-Hazard(HurricaneKt)) * withinKm / NearKm;

    public Passage DrawStorm(Random random) => Draw(random, StormKt, NearKm);

    public Passage DrawHurricane(Random random, double withinKm) => Draw(random, HurricaneKt, withinKm);

    private Passage Draw(Random random, double leastKt, double withinKm)
    {
        var excessKt = ScaleKt * Math.Pow(Hazard(leastKt) - Math.Log(1 - random.NextDouble()), 1 / Shape);
        var headingSpreadRad = Math.Sqrt(-2 * Math.Log(Math.Clamp(double.Hypot(East, North), 0.01, 1)));
        return new Passage(
            Math.Min(GreatestKt, StormKt + excessKt),
            Math.Clamp(MedianSpeedMs * Math.Exp(SpeedSigma * random.NextNormal()), LeastSpeedMs, GreatestSpeedMs),
            Math.Atan2(East, North) + (headingSpreadRad * random.NextNormal()),
            withinKm * ((2 * random.NextDouble()) - 1)
        );
    }

    // Minus the logarithm of the share of storms that are stronger.
    private double Hazard(double windKt) => Math.Pow((windKt - StormKt) / ScaleKt, Shape);
}
