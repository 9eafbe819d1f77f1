using Stormline.Uncertainty;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Storms;

/// <param name="StartHour">The solar time of day at which it starts. Null for a storm of the climate.</param>
internal sealed record DrawnStorm(StormWind Wind, StormSummary Summary, int? StartHour);

/// <summary>Draws a storm from a forecast, or else from the climate, and finds its wind at every line.</summary>
internal sealed class StormWinds(ScenarioOptions options, Forecast? forecast, WindCells cells, LocalClimate? local)
{
    private const double DegreesPerHour = 15;

    private DrawnStorm? certain;

    public DrawnStorm Draw(RandomStreams streams) =>
        forecast is null ? FromClimate(streams.For("hurricane"))
        : forecast.IsCertain ? certain ??= FromForecast(forecast, streams)
        : FromForecast(forecast, streams);

    private DrawnStorm FromClimate(Random random)
    {
        if (local is { Own: { } own, Site: var site })
        {
            var passage = local.HasTropicalStorms
                ? own.DrawStorm(random)
                : own.DrawHurricane(random, options.Climate.LandfallWithinKm);
            var replay = Forecast.Replay(passage.TrackPast(site, options.Wind), site.Latitude, site.Longitude);
            return FromForecast(replay, default) with { StartHour = null };
        }

        var storm = options.Climate.Draw(random);
        var wind = storm.WindAt(options.Site, options.Wind, cells, options.Climate.HeadingDeg);
        var headingDeg = Math.IEEERemainder(options.Climate.HeadingDeg + storm.TurnDeg, 360);
        return new(
            wind,
            new StormSummary(storm.DeficitHpa, storm.SpeedMs, headingDeg, storm.LandfallOffsetKm, wind.PeakGustMph),
            StartHour: null
        );
    }

    private DrawnStorm FromForecast(Forecast given, RandomStreams streams)
    {
        var (wind, arrival, (fix, leg, _), missKm, _) = given.Draw(streams, options.Wind, cells);
        var solarTime = arrival.UtcDateTime.AddHours(given.Centre.Longitude / DegreesPerHour);
        var summary = new StormSummary(
            StormTrack.DeficitHpa(fix, leg.SpeedMs),
            leg.SpeedMs,
            double.RadiansToDegrees(leg.HeadingRad),
            missKm,
            wind.PeakGustMph
        );
        return new(wind, summary, solarTime.AddMinutes(30).Hour);
    }
}
