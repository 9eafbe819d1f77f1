namespace Stormline.Uncertainty.Hurricanes;

/// <summary>Holland's profiles of the wind against the distance from the eye.</summary>
/// <param name="Shape">Holland's B. A higher value gives a sharper peak.</param>
internal readonly record struct Holland(double MaxWindRadiusKm, double Shape)
{
    private const double AirDensityKgM3 = 1.15;
    private const double CoreExponent = 0.5;

    /// <summary>The gradient wind of Holland 1980.</summary>
    /// <param name="coriolis">In radians a second.</param>
    /// <param name="motionMs">The part of the storm's velocity that runs with the wind here.</param>
    public double GradientMs(double radiusKm, double deficitHpa, double coriolis, double motionMs = 0)
    {
        var half = (motionMs - (coriolis * radiusKm * 1000)) / 2;
        var pressure = Shape * deficitHpa * 100 / AirDensityKgM3 * Math.Exp(LogBell(radiusKm) - 1);
        return half + Math.Sqrt((half * half) + pressure);
    }

    /// <summary>The wind of Holland 2010 as a share of its peak, made to meet a known share further out.</summary>
    public double Share(double radiusKm, double outerKm, double outerShare)
    {
        var way = (radiusKm - MaxWindRadiusKm) / (outerKm - MaxWindRadiusKm);
        var exponent =
            way <= 0 ? CoreExponent : double.Lerp(CoreExponent, Math.Log(outerShare) / LogBell(outerKm), way);
        return Math.Exp(exponent * LogBell(radiusKm));
    }

    /// <summary>The shape, within sane limits, that meets an outer wind with no change of exponent.</summary>
    public static Holland Through(double maxWindRadiusKm, double outerKm, double outerShare)
    {
        var z = 0.0;
        for (var step = 0; step < 20; step++)
        {
            z = outerShare * outerShare * Math.Exp(z - 1);
        }

        return new(maxWindRadiusKm, Math.Clamp(Math.Log(z) / Math.Log(maxWindRadiusKm / outerKm), 0.5, 2.5));
    }

    // The logarithm of z exp(1 - z), for z = (Rm / r)^B.
    private double LogBell(double radiusKm)
    {
        var logZ = Shape * Math.Log(MaxWindRadiusKm / Math.Max(0.1, radiusKm));
        return logZ + 1 - Math.Exp(logZ);
    }
}
