namespace Stormline.Grid.OpenDss;

/// <summary>The reader works in metres, and the feeder's lengths are in feet.</summary>
internal static class Units
{
    public const double MetresPerFoot = 0.3048;
    public const double MetresPerKilofoot = 1000 * MetresPerFoot;
}
