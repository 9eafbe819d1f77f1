using System.Globalization;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Studies.Storms;

/// <summary>Draws a storm from a forecast, or else from the climate, and puts every line through it.</summary>
internal sealed class StormSampler(
    ScenarioOptions options,
    Forecast? forecast,
    FeederDamage damage,
    LocalClimate? climate = null
)
{
    private readonly StormWinds winds = new(options, forecast, damage.Cells, climate);

    public StormSampler On(IReadOnlyList<int> poleTypes) => new(options, forecast, damage.On(poleTypes), climate);

    public StormScenario Draw(RandomStreams streams)
    {
        var (wind, summary, startHour) = winds.Draw(streams);

        var name = (streams.Scenario + 1).ToString(CultureInfo.InvariantCulture);
        return new StormScenario(name, 1.0 / options.Count, wind.Hours, damage.Draw(wind.At, streams))
        {
            Storm = summary,
            StartHour = startHour,
        };
    }
}
