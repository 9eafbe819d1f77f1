using MathNet.Numerics;

namespace Stormline.Uncertainty.Hurricanes;

/// <summary>A storm that crosses a straight coast on a straight track, and weakens over land.</summary>
/// <param name="TurnDeg">Its heading, clockwise from straight inland.</param>
/// <param name="LandfallOffsetKm">How far to the right of the feeder it lands, as seen from the sea.</param>
internal sealed record Hurricane(double DeficitHpa, double SpeedMs, double TurnDeg, double LandfallOffsetKm)
{
    /// <param name="inlandDeg">The direction of straight inland, clockwise from north.</param>
    public StormWind WindAt(Site site, WindOptions wind, WindCells? cells = null, double inlandDeg = 0)
    {
        var field = new WindField(DeficitHpa, SpeedMs, site.Latitude);
        var speedKmh = SpeedMs * SpeedUnits.KmhPerMs;

        // The feeder as seen from the point of landfall, looking along the track.
        var (sin, cos) = Math.SinCos(Trig.DegreeToRadian(TurnDeg));
        var aheadKm = (site.InlandKm * cos) - (LandfallOffsetKm * sin);
        var rightKm = (-site.InlandKm * sin) - (LandfallOffsetKm * cos);
        var headingRad = Trig.DegreeToRadian(inlandDeg + TurnDeg);
        var hours = Enumerable
            .Range(0, (int)(2 * WindField.ReachKm / speedKmh * StormWind.LooksPerHour) + 1)
            .Select(look => ((aheadKm - WindField.ReachKm) / speedKmh) + ((double)look / StormWind.LooksPerHour))
            .ToList();
        var landfallKt = WindField.SeaSurfaceFactor * field.PeakGradientMs / SpeedUnits.MsPerKnot;
        var kept = hours.ConvertAll(hour => wind.ShareKept(landfallKt, hour));
        return new StormWind(GradientMs, hours.Count, cells ?? WindCells.CentreOnly, wind);

        double GradientMs(int look, Offset place)
        {
            var from = place.Facing(headingRad);
            return kept[look]
                * field.GradientMs(aheadKm + from.AheadKm - (speedKmh * hours[look]), rightKm + from.RightKm);
        }
    }
}
