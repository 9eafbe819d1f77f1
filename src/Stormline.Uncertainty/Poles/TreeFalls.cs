using System.ComponentModel.DataAnnotations;
using MathNet.Numerics.Distributions;

namespace Stormline.Uncertainty.Poles;

/// <summary>How trees bring down the line within their reach, whatever poles it stands on.</summary>
internal sealed record TreeFalls
{
    /// <summary>The length of line that the curve is for.</summary>
    public const double StretchFt = 150;

    /// <summary>The storm's peak gust at which trees bring down half of the 150 ft stretches that they reach.</summary>
    [Range(1.0, 10_000.0)]
    public double MedianMph { get; init; } = 137;

    /// <summary>The standard deviation of the logarithm of the gust that brings a stretch down.</summary>
    [Range(0.01, 2.0)]
    public double Dispersion { get; init; } = 0.35;

    /// <summary>The share of these failures that also break a pole.</summary>
    [Range(0.0, 1.0)]
    public double PoleShare { get; init; } = 0.25;

    /// <summary>
    /// The standard deviation of the logarithm of a storm's severity, which multiplies the gusts that trees feel. It
    /// stands for what wind does not explain, such as soaked ground.
    /// </summary>
    [Range(0.0, 1.0)]
    public double SeveritySpread { get; init; } = 0.24;

    /// <summary>Lognormal, with a median of 1.</summary>
    public double DrawSeverity(Random random) => Math.Exp(SeveritySpread * random.NextNormal());

    public double ShareDown(double gustMph) => Normal.CDF(0, Dispersion, Math.Log(gustMph / MedianMph));

    /// <summary>The inverse of <see cref="ShareDown"/>.</summary>
    public double GustMph(double shareDown) => MedianMph * Math.Exp(Normal.InvCDF(0, Dispersion, shareDown));
}
