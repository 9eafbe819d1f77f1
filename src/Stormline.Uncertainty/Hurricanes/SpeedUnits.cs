namespace Stormline.Uncertainty.Hurricanes;

/// <summary>Winds are computed in m/s, forecast in knots and designed for in mph.</summary>
internal static class SpeedUnits
{
    public const double MsPerKnot = 1852.0 / 3600;
    public const double MsPerMph = 0.44704;
    public const double KmhPerMs = 3.6;
}
