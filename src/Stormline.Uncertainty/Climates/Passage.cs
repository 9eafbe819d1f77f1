using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Climates;

/// <summary>A storm as it is when its eye comes nearest to a site.</summary>
/// <param name="HeadingRad">Its direction of travel, clockwise from north.</param>
/// <param name="MissKm">How far to the right of the site it passes.</param>
internal sealed record Passage(double WindKt, double SpeedMs, double HeadingRad, double MissKm)
{
    private const double TrackKm = 600;
    private const double FixEveryKm = 50;

    public static Passage Of(StormTrack track, Place site)
    {
        var (from, to, share, at) = track
            .Fixes.Zip(track.Fixes.Skip(1), (from, to) => Nearest(from, to, site))
            .MinBy(leg => leg.At.DistanceKm());
        var way = from.Place().WayTo(to.Place());
        return new Passage(
            double.Lerp(from.WindKt, to.WindKt, share),
            way.DistanceKm() / (to.Hour - from.Hour) / SpeedUnits.KmhPerMs,
            way.BearingRad(),
            Math.CopySign(at.DistanceKm(), at.Facing(way.BearingRad()).RightKm)
        );
    }

    /// <summary>A straight track. The storm keeps its wind until it has passed, and then decays as over land.</summary>
    public StormTrack TrackPast(Place site, WindOptions wind)
    {
        var speedKmh = SpeedMs * SpeedUnits.KmhPerMs;
        var (sin, cos) = Math.SinCos(HeadingRad);
        var fixes =
            from step in Enumerable.Range(0, (int)(2 * TrackKm / FixEveryKm) + 1)
            let pastKm = (step * FixEveryKm) - TrackKm
            let place = site.Moved(new Offset((pastKm * sin) + (MissKm * cos), (pastKm * cos) - (MissKm * sin)))
            select new Fix(
                (TrackKm + pastKm) / speedKmh,
                place.Latitude,
                place.Longitude,
                WindKt * wind.ShareKept(WindKt, pastKm / speedKmh)
            );
        return new StormTrack("", DateTimeOffset.UnixEpoch, [.. fixes], IsForecast: false);
    }

    private static (Fix From, Fix To, double Share, Offset At) Nearest(Fix from, Fix to, Place site)
    {
        // Laid off from its start, a leg on the far side of the earth cannot wrap around and cross the site.
        var start = site.WayTo(from.Place());
        var end = start.Plus(from.Place().WayTo(to.Place()));
        var share = start.NearestShare(end);
        return (from, to, share, start.Towards(end, share));
    }
}
