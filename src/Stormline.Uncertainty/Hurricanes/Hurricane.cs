using MathNet.Numerics;

namespace Stormline.Uncertainty.Hurricanes;

/// <summary>A storm that crosses a straight coast on a straight track, and weakens over land.</summary>
/// <param name="TurnDeg">Its heading, clockwise from straight inland.</param>
/// <param name="LandfallOffsetKm">How far to the right of the feeder it lands, as seen from the sea.</param>
internal sealed record Hurricane(double DeficitHpa, double SpeedMs, double TurnDeg, double LandfallOffsetKm)
{
    public WindHistory WindAt(Site site, WindOptions wind)
    {
        var field = new WindField(DeficitHpa, SpeedMs, site.Latitude);
        var speedKmh = SpeedMs * SpeedUnits.KmhPerMs;

        // The feeder as seen from the point of landfall, looking along the track.
        var (sin, cos) = Math.SinCos(Trig.DegreeToRadian(TurnDeg));
        var aheadKm = (site.InlandKm * cos) - (LandfallOffsetKm * sin);
        var rightKm = (-site.InlandKm * sin) - (LandfallOffsetKm * cos);

        return WindHistory.Follow(
            hour => field.GradientMs(aheadKm - (speedKmh * hour), rightKm) * wind.ShareKept(field, hour),
            (aheadKm - WindField.ReachKm) / speedKmh,
            (aheadKm + WindField.ReachKm) / speedKmh,
            wind
        );
    }
}
