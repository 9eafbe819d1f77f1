using System.Globalization;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;
using Stormline.Uncertainty.Poles;

namespace Stormline.Studies.Storms;

/// <summary>Draws a hurricane from a forecast, or else from the climate, and puts every line through it.</summary>
internal sealed class StormSampler(
    ScenarioOptions options,
    Forecast? forecast,
    DamageModel damage,
    IReadOnlyList<ExposedLine> lines
)
{
    // Rounded, so that damage.csv is short and holds exactly what was planned on.
    private const int RepairDecimals = 3;
    private const double DegreesPerHour = 15;

    public StormScenario Draw(RandomStreams streams)
    {
        var (wind, summary, startHour) = forecast is null ? FromClimate(streams) : FromForecast(forecast, streams);

        // A line's stream goes by its name, so that a change to one line leaves the others' damage as it was.
        var failures =
            from line in lines.Index()
            where line.Item.Poles > 0 && wind.Hours > 0
            from down in damage.Draw(
                line.Item.Poles,
                line.Item.SpanFt,
                wind,
                streams.For($"line/{line.Item.Name.ToUpperInvariant()}")
            )
            select new LineFailure(
                line.Index,
                down.PoleType,
                down.FailedHour,
                Math.Round(down.RepairHours, RepairDecimals),
                down.PolesDown
            );

        var name = (streams.Scenario + 1).ToString(CultureInfo.InvariantCulture);
        return new StormScenario(name, 1.0 / options.Count, wind.Hours, [.. failures])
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
