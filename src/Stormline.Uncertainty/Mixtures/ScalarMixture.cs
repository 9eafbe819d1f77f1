using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Stormline.Uncertainty.Mixtures;

internal readonly record struct ScalarComponent(double Weight, double Mean, double Deviation)
{
    public double Cdf(double value) =>
        Deviation > 0 ? Normal.CDF(Mean, Deviation, value)
        : value >= Mean ? 1
        : 0;
}

/// <summary>A mixture of Gaussians in one variable.</summary>
internal sealed record ScalarMixture(IReadOnlyList<ScalarComponent> Components)
{
    private const double RelativeAccuracy = 1e-12;

    public double Mean => Components.Sum(component => component.Weight * component.Mean);

    public double Cdf(double value) => Components.Sum(component => component.Weight * component.Cdf(value));

    /// <param name="share">Above 0 and below 1.</param>
    public double Quantile(double share)
    {
        // The mixture's quantile lies between the least and the greatest of its components'.
        var deviations = Normal.InvCDF(0, 1, share);
        var own = Components.Select(component => component.Mean + (deviations * component.Deviation)).ToList();
        var (low, high) = (own.Min(), own.Max());
        double Excess(double place) => Cdf(low + (place * (high - low))) - share;
        return Excess(0) >= 0 ? low
            : Excess(1) <= 0 ? high
            : low + ((high - low) * Root(Excess));
    }

    private static double Root(Func<double, double> rising) =>
        Brent.TryFindRoot(rising, 0, 1, RelativeAccuracy, 200, out var root)
            ? root
            : Bisection.FindRoot(rising, 0, 1, 1e-6);
}
