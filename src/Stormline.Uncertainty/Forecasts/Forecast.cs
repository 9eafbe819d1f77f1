using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>One storm that a forecast allows, as the feeder meets it.</summary>
/// <param name="Arrival">
/// When the storm first reaches the feeder, or else when the eye is nearest.
/// </param>
/// <param name="Nearest">The eye when it is nearest to the feeder.</param>
/// <param name="MissKm">How far to the right of the feeder the eye then passes.</param>
/// <param name="Path">The eye at each quarter of an hour.</param>
internal sealed record PossibleStorm(
    StormWind Wind,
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
    // A normal error's mean size is its deviation over this, and a mean distance in the plane its deviation times this.
    private static readonly double RootHalfPi = Math.Sqrt(Math.PI / 2);

    private readonly Eye[] eyes;
    private readonly ForecastErrors errors;
    private readonly double leadHours;
    private readonly double issuedHour;
    private readonly double reportedShare;

    /// <param name="leadHours">A recorded track is taken as forecast this long before it passes the feeder.</param>
    public Forecast(StormTrack track, ForecastErrors errors, double leadHours, double latitude, double longitude)
        : this(track, [.. track.Eyes()], errors, leadHours, new Place(latitude, longitude)) { }

    private Forecast(StormTrack track, Eye[] eyes, ForecastErrors errors, double leadHours, Place centre)
    {
        (Track, this.eyes, this.errors, this.leadHours, Centre) = (track, eyes, errors, leadHours, centre);
        var nearest = eyes.MinBy(DistanceKm)!;
        issuedHour = track.IsForecast ? 0 : nearest.Fix.Hour - leadHours;
        NearestKm = DistanceKm(nearest);
        reportedShare = Coast.ReportedShare(centre);
    }

    public StormTrack Track { get; }

    /// <summary>Where the feeder's centre is.</summary>
    public Place Centre { get; }

    /// <summary>How near the track itself comes to the feeder.</summary>
    public double NearestKm { get; }

    /// <summary>Whether every draw gives the same storm.</summary>
    public bool IsCertain => errors == ForecastErrors.None;

    /// <summary>A track just as it is written, with no forecast error.</summary>
    public static Forecast Replay(StormTrack track, double latitude, double longitude) =>
        new(track, ForecastErrors.None, 0, latitude, longitude);

    /// <summary>The same forecast with the feeder's centre moved. It shares the work done on the track.</summary>
    public Forecast At(double latitude, double longitude) =>
        new(Track, eyes, errors, leadHours, new Place(latitude, longitude));

    public PossibleStorm Draw(RandomStreams streams, WindOptions wind, WindCells? cells = null)
    {
        var random = streams.For("forecast");
        var (east, north, strength) = (random.NextNormal(), random.NextNormal(), random.NextNormal());
        var strayed = Array.ConvertAll(eyes, eye => eye with { Fix = Strayed(eye.Fix, east, north, strength) });

        // The track's own winds hold its decay over land, so none is added.
        var near = strayed
            .SkipWhile(eye => DistanceKm(eye) > WindField.ReachKm)
            .Select(eye => (Eye: eye, ToCentre: eye.Fix.Place().WayTo(Centre)))
            .ToList();
        var stormWind = new StormWind(
            (look, place) =>
                near[look].Eye.WindKt(near[look].ToCentre.Plus(place)) * SpeedUnits.MsPerKnot / reportedShare,
            near.FindLastIndex(each => each.ToCentre.DistanceKm() <= WindField.ReachKm) + 1,
            cells ?? WindCells.CentreOnly,
            wind
        );

        var nearest = strayed.MinBy(DistanceKm)!;
        var arrival = Track.Start.AddHours((stormWind.FirstLook is { } first ? near[first].Eye : nearest).Fix.Hour);
        var rightKm = nearest.Fix.Place().WayTo(Centre).Facing(nearest.Leg.HeadingRad).RightKm;
        var missKm = -Math.CopySign(DistanceKm(nearest), rightKm);
        return new PossibleStorm(stormWind, arrival, nearest, missKm, [.. strayed.Select(eye => eye.Fix)]);
    }

    private Fix Strayed(Fix fix, double east, double north, double strength)
    {
        var lead = Math.Max(0, fix.Hour - issuedHour);
        var degrees = errors.TrackNmPerHour * lead * Reach.KmPerNm / RootHalfPi / Place.KmPerDegree;
        var errorKt = strength * (errors.WindKt + (errors.WindKtPerHour * lead)) * RootHalfPi;
        return fix with
        {
            Latitude = fix.Latitude + (north * degrees),
            Longitude = fix.Longitude + (east * degrees / Math.Cos(double.DegreesToRadians(fix.Latitude))),
            WindKt = Math.Max(0, fix.WindKt + errorKt),
        };
    }

    private double DistanceKm(Eye eye) => eye.Fix.Place().WayTo(Centre).DistanceKm();
}
