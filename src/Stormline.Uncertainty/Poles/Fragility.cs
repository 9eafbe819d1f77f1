using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Poles;

/// <summary>The gust that breaks a part, given where its strength ranks among its kind.</summary>
internal interface IFragility
{
    /// <param name="rank">Standard deviations above the median strength.</param>
    double FailureGustMph(double rank, double spanFt);
}

/// <summary>A lognormal failure curve, as published for aged poles. It does not depend on the span.</summary>
internal sealed record FragilityCurve : IFragility
{
    /// <summary>The gust at which half of them fail.</summary>
    [Range(1.0, 1000.0)]
    public required double MedianMph { get; init; }

    /// <summary>The standard deviation of the logarithm of the failure gust.</summary>
    [Range(0.0, 2.0)]
    public double Dispersion { get; init; } = 0.2;

    public double FailureGustMph(double rank, double spanFt) => MedianMph * Math.Exp(Dispersion * rank);
}

/// <summary>A pole whose guys multiply its strength. Wind load grows with the square of the gust.</summary>
internal sealed record GuyedPole(IFragility Pole, double StrengthMultiplier) : IFragility
{
    public double FailureGustMph(double rank, double spanFt) =>
        Pole.FailureGustMph(rank, spanFt) * Math.Sqrt(StrengthMultiplier);
}
