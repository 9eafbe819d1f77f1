using System.Globalization;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Storms;

/// <summary>Draws a hurricane from a forecast, or else from the climate, and puts every line through it.</summary>
internal sealed class StormSampler(ScenarioOptions options, Forecast? forecast, FeederDamage damage)
{
    private const double DegreesPerHour = 15;

    public StormSampler On(IReadOnlyList<int> poleTypes) => new(options, forecast, damage.On(poleTypes));

    public StormScenario Draw(RandomStreams streams)
    {
        var (wind, summary, startHour) = forecast is null ? FromClimate(streams) : FromForecast(forecast, streams);

        var name = (streams.Scenario + 1).ToString(CultureInfo.InvariantCulture);
        return new StormScenario(name, 1.0 / options.Count, wind.Hours, damage.Draw(_ => wind, streams))
        {
            Storm = summary,
            StartHour = startHour,
        };
    }

    private (WindHistory Wind, StormSummary Summary, int? StartHour) FromClimate(RandomStreams streams)
    {
        var storm = options.Climate.Draw(streams.For("hurricane"));
        var wind = storm.WindAt(options.Site, options.Wind);
        var headingDeg = Math.IEEERemainder(options.Climate.HeadingDeg + storm.TurnDeg, 360);
        return (wind, new(storm.DeficitHpa, storm.SpeedMs, headingDeg, storm.LandfallOffsetKm, wind.PeakGustMph), null);
    }

    private (WindHistory Wind, StormSummary Summary, int? StartHour) FromForecast(Forecast given, RandomStreams streams)
    {
        var (wind, arrival, eye, missKm, _) = given.Draw(streams, options.Wind);
        var solarTime = arrival.UtcDateTime.AddHours(options.Site.Longitude.GetValueOrDefault() / DegreesPerHour);
        var summary = new StormSummary(
            eye.DeficitHpa,
            eye.SpeedMs,
            double.RadiansToDegrees(eye.HeadingRad),
            missKm,
            wind.PeakGustMph
        );
        return (wind, summary, solarTime.AddMinutes(30).Hour);
    }
}
