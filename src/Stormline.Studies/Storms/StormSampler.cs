using System.Globalization;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Poles;

namespace Stormline.Studies.Storms;

/// <summary>Draws a hurricane from the climate, and puts every line through it.</summary>
internal sealed class StormSampler(ScenarioOptions options, DamageModel damage, IReadOnlyList<ExposedLine> lines)
{
    // Rounded, so that damage.csv is short and holds exactly what was planned on.
    private const int RepairDecimals = 3;

    public StormScenario Draw(RandomStreams streams)
    {
        var storm = options.Climate.Draw(streams.For("hurricane"));
        var wind = storm.WindAt(options.Site, options.Wind);

        // A line's stream goes by its name, so that a change to one line leaves the others' damage as it was.
        var failures =
            from line in lines.Index()
            where line.Item.Poles > 0 && wind.Hours > 0
            from down in damage.Draw(
                line.Item.Poles,
                line.Item.SpanFt,
                wind,
                streams.For($"line/{line.Item.Name.ToUpperInvariant()}"))
            select new LineFailure(
                line.Index,
                down.PoleType,
                down.FailedHour,
                Math.Round(down.RepairHours, RepairDecimals),
                down.PolesDown);

        var headingDeg = Math.IEEERemainder(options.Climate.HeadingDeg + storm.TurnDeg, 360);
        var name = (streams.Scenario + 1).ToString(CultureInfo.InvariantCulture);
        return new StormScenario(name, 1.0 / options.Count, wind.Hours, [.. failures])
        {
            Storm = new StormSummary(storm.DeficitHpa, storm.SpeedMs, headingDeg, storm.LandfallOffsetKm, wind.PeakGustMph),
        };
    }
}
