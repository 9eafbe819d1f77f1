using Stormline.Studies.Restoration.Dispatch;
using Stormline.Uncertainty.Mixtures;

namespace Stormline.Studies.Restoration.Forecasts;

/// <summary>
/// The distribution of what an island's renewables give together, which is never below 0 nor above their rating.
/// </summary>
internal readonly record struct RenewableTotal(ScalarMixture Unclipped, double Most)
{
    /// <summary>In kW, in the first of the mixture's steps or a later one.</summary>
    public static RenewableTotal Power(GaussianMixture mixture, double[] unitKw, int stepsAhead = 0) =>
        new(mixture.Sum([.. new double[stepsAhead * unitKw.Length], .. unitKw]), unitKw.Sum());

    /// <summary>In kWh, over the mixture's steps.</summary>
    public static RenewableTotal Energy(GaussianMixture mixture, double[] unitKw, int steps, double stepHours)
    {
        double[] kwh = [.. Enumerable.Repeat(unitKw, steps).SelectMany(step => step.Select(kw => kw * stepHours))];
        return new(mixture.Sum(kwh), kwh.Sum());
    }

    public static bool Misses(double actualKw, double promisedKw) => actualKw < promisedKw - Ramping.Tolerance;

    public double Mean => Math.Clamp(Unclipped.Mean, 0, Most);

    public double Quantile(double level) => Math.Clamp(Unclipped.Quantile(level), 0, Most);
}
