using MathNet.Numerics;

namespace Stormline.Uncertainty.Hurricanes;

/// <summary>The Holland gradient wind of a moving storm, with Vickery's size and shape.</summary>
/// <param name="DeficitHpa">How far the pressure in the eye lies below that around the storm.</param>
/// <param name="SpeedMs">The speed at which the storm moves.</param>
internal sealed record WindField(double DeficitHpa, double SpeedMs, double Latitude)
{
    /// <summary>No storm's strong winds reach further from its eye.</summary>
    public const double ReachKm = 800;

    /// <summary>The fits for a storm's size hold only for pressures that have been seen.</summary>
    public const double GreatestDeficitHpa = 135;

    /// <summary>The share of gradient wind that blows over the sea.</summary>
    public const double SeaSurfaceFactor = 0.9;

    /// <summary>The share that blows over open land.</summary>
    public const double LandSurfaceFactor = 0.72;

    private const double EarthRotationRadS = 7.292e-5;

    public double MaxWindRadiusKm { get; } =
        Math.Exp(2.636 - (5.086e-5 * DeficitHpa * DeficitHpa) + (0.0394899 * Math.Abs(Latitude)));

    /// <summary>Holland's B. A higher value gives a sharper peak.</summary>
    public double Shape => 1.38 + (0.00184 * DeficitHpa) - (0.00309 * MaxWindRadiusKm);

    /// <summary>The wind at the radius of maximum wind, on the side where the storm's motion adds to it.</summary>
    public double PeakGradientMs => GradientMs(0, StrongSide * MaxWindRadiusKm);

    // Storms turn anticlockwise in the north, so their right side is the stronger one there.
    private int StrongSide => Latitude < 0 ? -1 : 1;

    /// <summary>The wind at a point ahead of the eye and to the right of its path.</summary>
    public double GradientMs(double aheadKm, double rightKm)
    {
        var radiusKm = Math.Max(0.1, double.Hypot(aheadKm, rightKm));
        var coriolis = 2 * EarthRotationRadS * Math.Sin(Trig.DegreeToRadian(Math.Abs(Latitude)));
        var motionMs = SpeedMs * StrongSide * rightKm / radiusKm;
        return new Holland(MaxWindRadiusKm, Shape).GradientMs(radiusKm, DeficitHpa, coriolis, motionMs);
    }
}
