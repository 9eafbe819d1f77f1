using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Hurricanes;

/// <summary>How a storm's gradient wind becomes the wind at a pole.</summary>
internal sealed record WindOptions
{
    // Kaplan and DeMaria's step down at the coast, which equals the share of gradient wind that blows over the sea.
    private const double LandfallFactor = 0.9;
    private const double WeakStormShare = 0.85;

    /// <summary>Sustained wind over land, as a share of gradient wind.</summary>
    [Range(0.1, 1.5)]
    public double SurfaceFactor { get; init; } = WindField.LandSurfaceFactor;

    /// <summary>An hour's highest 3-second gust, as a multiple of sustained wind.</summary>
    [Range(1.0, 3.0)]
    public double GustFactor { get; init; } = 1.49;

    /// <summary>The standard deviation of that gust from pole to pole and hour to hour, as a share of it.</summary>
    [Range(0.0, 0.5)]
    public double GustSpread { get; init; } = 0.15;

    /// <summary>A storm starts and ends when sustained wind at the feeder passes this, or less if it is weak.</summary>
    [Range(10.0, 100.0)]
    public double StormKt { get; init; } = 34;

    /// <summary>How fast the wind falls towards its background once the storm is over land.</summary>
    [Range(0.0, 1.0)]
    public double DecayPerHour { get; init; } = 0.095;

    /// <summary>The wind that a storm decays towards over land.</summary>
    [Range(0.0, 100.0)]
    public double BackgroundKt { get; init; } = 26.7;

    /// <summary>
    /// The sustained wind that starts and ends a storm with this peak. Trees fall below <see cref="StormKt"/> too, so
    /// a weak storm keeps the hours around its peak.
    /// </summary>
    public double StormMs(double peakMs) =>
        Math.Clamp(WeakStormShare * peakMs, StormKt * SpeedUnits.MsPerKnot / 2, StormKt * SpeedUnits.MsPerKnot);

    /// <summary>Kaplan and DeMaria's maximum wind of a storm that has been over land for some hours.</summary>
    public double InlandKt(double landfallKt, double hoursInland) =>
        BackgroundKt + (((LandfallFactor * landfallKt) - BackgroundKt) * Math.Exp(-DecayPerHour * hoursInland));

    /// <summary>
    /// The share of its wind that a storm keeps. <see cref="SurfaceFactor"/> already holds the step at the coast.
    /// </summary>
    public double ShareKept(double landfallKt, double hoursInland) =>
        Math.Min(1, InlandKt(landfallKt, Math.Max(0, hoursInland)) / InlandKt(landfallKt, 0));
}
