using Stormline.Uncertainty;

namespace Stormline.Studies.Storms;

/// <summary>
/// A storm starts at any hour of the load shape (3.4), and each load differs a little from its nominal value (3.2).
/// </summary>
internal sealed class LoadVariation(IReadOnlyList<double> shape, double spread, int loadCount)
{
    // A scenario keeps four weeks of a longer shape, which then repeat.
    private const int MostHours = 4 * 7 * 24;
    private const int HoursInDay = 24;
    private const int MultiplierDecimals = 4;

    public StormScenario AddTo(StormScenario scenario, RandomStreams streams)
    {
        var random = streams.For("loads");
        var drawn = random.Next(shape.Count);

        // A forecast fixes the time of day, and leaves only the day of a longer shape to chance.
        var startHour = scenario.StartHour is { } known ? drawn - (drawn % HoursInDay) + known : drawn;
        return scenario with
        {
            StartHour = startHour % HoursInDay,
            Levels =
            [
                .. Enumerable
                    .Range(startHour, Math.Min(shape.Count, MostHours))
                    .Select(hour => shape[hour % shape.Count]),
            ],
            Multipliers =
            [
                .. Enumerable
                    .Range(0, loadCount)
                    .Select(_ => Math.Round(1 + (spread * random.NextNormal()), MultiplierDecimals)),
            ],
        };
    }
}
