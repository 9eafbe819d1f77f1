using Stormline.Uncertainty;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Storms;

/// <param name="StartHour">The solar time of day at which it starts. Null for a storm of the climate.</param>
internal sealed record DrawnStorm(StormWind Wind, StormSummary Summary, int? StartHour);

/// <summary>Draws a storm from a forecast, or else from the climate, and finds its wind at every line.</summary>
internal sealed class StormWinds(ScenarioOptions options, Forecast? forecast, WindCells cells)
{
    private const double DegreesPerHour = 15;

    private DrawnStorm? certain;

    public DrawnStorm Draw(RandomStreams streams) =>
        forecast is null ? FromClimate(streams)
        : forecast.IsCertain ? certain ??= FromForecast(forecast, streams)
        : FromForecast(forecast, streams);

    private DrawnStorm FromClimate(RandomStreams streams)
    {
        var storm = options.Climate.Draw(streams.For("hurricane"));
        var wind = storm.WindAt(options.Site, options.Wind, cells, options.Climate.HeadingDeg);
        var headingDeg = Math.IEEERemainder(options.Climate.HeadingDeg + storm.TurnDeg, 360);
        return new(wind, new(storm.DeficitHpa, storm.SpeedMs, headingDeg, storm.LandfallOffsetKm, wind.PeakGustMph), null);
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
