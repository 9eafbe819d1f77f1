using MathNet.Numerics.Distributions;

namespace Stormline.Uncertainty;

/// <summary>Standard normal draws that use one random number each, so that later draws keep their places.</summary>
internal static class StandardNormal
{
    /// <summary>
    /// Draws are cut off this many deviations from the mean, which keeps strengths and winds positive.
    /// </summary>
    private const double Limit = 4.5;

    public static double NextNormal(this Random random) => Quantile(random.NextDouble());

    public static double Quantile(double share) => Math.Clamp(Normal.InvCDF(0, 1, share), -Limit, Limit);
}
