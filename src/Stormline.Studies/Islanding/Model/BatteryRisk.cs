using Stormline.Studies.Equipment;
using Stormline.Uncertainty;

namespace Stormline.Studies.Islanding.Model;

/// <summary>
/// The paper's Fig. 7. A battery covers the wind when it falls short of what the plan counts on, and charges from any
/// surplus. Every size meets the same sampled winds, so the curve never rises.
/// </summary>
internal sealed class BatteryRisk(IslandingRequest request, Outage outage)
{
    private const int DefaultSizes = 10;
    private const int LeastSamples = 100;

    // The largest default battery covers this many standard deviations for one step.
    private const double DeviationsCovered = 2;

    private readonly BatteryOptions battery = request.Battery;

    /// <summary>Null when time ran out with too few samples to say anything.</summary>
    public RiskCurve? Curve(Supply supply, WindForecast wind, CancellationToken cancellation)
    {
        var sizesKwh = (battery.SizesKwh ?? SizesFor(wind)).Distinct().Order().ToArray();
        var random = new RandomStreams(request.Seed, 0, 0).For($"wind/{supply.Name}");
        var shortSteps = new double[sizesKwh.Length];
        var surplusKw = new double[outage.Steps];
        var fresh = Math.Sqrt(1 - (battery.ErrorCorrelation * battery.ErrorCorrelation));
        var samples = 0;
        do
        {
            var error = random.NextNormal();
            for (var step = 0; step < outage.Steps; step++)
            {
                surplusKw[step] = Math.Max(0, wind.MeanKw[step] + (wind.StdKw[step] * error)) - supply.Kw[step];
                error = (battery.ErrorCorrelation * error) + (fresh * random.NextNormal());
            }

            for (var size = 0; size < sizesKwh.Length; size++)
            {
                shortSteps[size] += ExpectedShortSteps(surplusKw, sizesKwh[size]);
            }
        } while (++samples < battery.Samples && !cancellation.IsCancellationRequested);

        var allSteps = samples * outage.Reaches.Sum();
        var points = sizesKwh.Select((kwh, size) => new RiskPoint(kwh, shortSteps[size] / allSteps));
        return samples < LeastSamples ? null : new RiskCurve(supply.Name, [.. points]);
    }

    private double ExpectedShortSteps(double[] surplusKw, double sizeKwh)
    {
        var (storedKwh, mostKw, expected) = (battery.Soc * sizeKwh, battery.Kw ?? double.PositiveInfinity, 0.0);
        for (var step = 0; step < surplusKw.Length; step++)
        {
            var now = new Battery(mostKw, sizeKwh, storedKwh, battery.Efficiency);
            var givenKw = now.Possible(-surplusKw[step], request.StepHours);
            storedKwh = Math.Clamp(now.KwhAfter(givenKw, request.StepHours), 0, sizeKwh);
            expected += givenKw < -surplusKw[step] ? outage.Reaches[step] : 0;
        }

        return expected;
    }

    private IEnumerable<double> SizesFor(WindForecast wind)
    {
        var roughKwh = Math.Max(0.1, DeviationsCovered * wind.StdKw.Max() * request.StepHours / DefaultSizes);
        var unit = Math.Pow(10, Math.Floor(Math.Log10(roughKwh)));
        return Enumerable
            .Range(0, DefaultSizes + 1)
            .Select(size => Math.Round(size * Math.Ceiling(roughKwh / unit) * unit, 1));
    }
}
