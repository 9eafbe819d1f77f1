using MathNet.Numerics;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>One storm that a forecast allows, as the feeder meets it.</summary>
/// <param name="Arrival">
/// When the wind at the feeder first reaches storm force, or else when the eye is nearest.
/// </param>
/// <param name="Nearest">The eye when it is nearest to the feeder.</param>
/// <param name="MissKm">How far to the right of the feeder the eye then passes.</param>
/// <param name="Path">The eye at each quarter of an hour.</param>
internal sealed record PossibleStorm(
    WindHistory Wind,
    DateTimeOffset Arrival,
    Eye Nearest,
    double MissKm,
    IReadOnlyList<Fix> Path
);

/// <summary>
/// A track and its errors. A sampled storm strays from the track in one direction, ever further, and is stronger or
/// weaker throughout.
/// </summary>
internal sealed class Forecast
{
    private const double KmPerNm = 1.852;

    // A normal error's mean size is its deviation over this, and a mean distance in the plane its deviation times this.
    private static readonly double RootHalfPi = Math.Sqrt(Math.PI / 2);

    private readonly Eye[] eyes;
    private readonly ForecastErrors errors;
    private readonly double latitude;
    private readonly double longitude;
    private readonly double issuedHour;

    /// <param name="leadHours">A recorded track is taken as forecast this long before it passes the feeder.</param>
    public Forecast(StormTrack track, ForecastErrors errors, double leadHours, double latitude, double longitude)
    {
        (Track, this.errors, this.latitude, this.longitude) = (track, errors, latitude, longitude);
        eyes = [.. track.Eyes()];
        var nearest = eyes.MinBy(eye => DistanceKm(eye.Fix))!;
        issuedHour = track.IsForecast ? 0 : nearest.Fix.Hour - leadHours;
        NearestKm = DistanceKm(nearest.Fix);
    }

    public StormTrack Track { get; }

    /// <summary>How near the track itself comes to the feeder.</summary>
    public double NearestKm { get; }

    public PossibleStorm Draw(RandomStreams streams, WindOptions wind)
    {
        var random = streams.For("forecast");
        var (east, north, strength) = (random.NextNormal(), random.NextNormal(), random.NextNormal());
        var strayed = Array.ConvertAll(eyes, eye => eye with { Fix = Strayed(eye.Fix, east, north, strength) });
        var gradientMs = Array.ConvertAll(strayed, GradientMs);
        var history = WindHistory.Follow(
            hour => gradientMs[(int)Math.Round(hour / Eye.EveryHours)],
            0,
            (eyes.Length - 1) * Eye.EveryHours,
            wind
        );

        var nearest = strayed.MinBy(eye => DistanceKm(eye.Fix))!;
        var first = Array.FindIndex(gradientMs, ms => wind.IsStormForce(wind.SurfaceFactor * ms));
        var arrival = Track.Start.AddHours((first < 0 ? nearest : strayed[first]).Fix.Hour);
        var missKm = -Math.CopySign(DistanceKm(nearest.Fix), FeederFrom(nearest).RightKm);
        return new PossibleStorm(history, arrival, nearest, missKm, [.. strayed.Select(eye => eye.Fix)]);
    }

    private Fix Strayed(Fix fix, double east, double north, double strength)
    {
        var leadHours = Math.Max(0, fix.Hour - issuedHour);
        var degrees = errors.TrackNmPerHour * leadHours * KmPerNm / RootHalfPi / StormTrack.KmPerDegree;
        var errorKt = strength * (errors.WindKt + (errors.WindKtPerHour * leadHours)) * RootHalfPi;
        return fix with
        {
            Latitude = fix.Latitude + (north * degrees),
            Longitude = fix.Longitude + (east * degrees / Math.Cos(Trig.DegreeToRadian(fix.Latitude))),
            WindKt = Math.Max(0, fix.WindKt + errorKt),
        };
    }

    // The track's own winds hold its decay over land, so none is added.
    private double GradientMs(Eye eye)
    {
        var (aheadKm, rightKm) = FeederFrom(eye);
        return double.Hypot(aheadKm, rightKm) > WindField.ReachKm ? 0 : eye.GradientMs(aheadKm, rightKm);
    }

    private (double AheadKm, double RightKm) FeederFrom(Eye eye)
    {
        var (eastKm, northKm) = StormTrack.Between(eye.Fix, latitude, longitude);
        var (sin, cos) = Math.SinCos(eye.HeadingRad);
        return ((eastKm * sin) + (northKm * cos), (eastKm * cos) - (northKm * sin));
    }

    private double DistanceKm(Fix fix)
    {
        var (eastKm, northKm) = StormTrack.Between(fix, latitude, longitude);
        return double.Hypot(eastKm, northKm);
    }
}
