using System.Text.Json.Nodes;
using Stormline.Inputs;

namespace Stormline.Studies.Storms;

/// <summary>Hourly load as a share of each load's nominal value.</summary>
internal static class LoadLevels
{
    private const string Place = "$.loads.shape";

    /// <summary>A hot day with air conditioning, from midnight.</summary>
    public static IReadOnlyList<double> Summer { get; } =
    [
        0.64,
        0.60,
        0.57,
        0.55,
        0.55,
        0.57,
        0.61,
        0.65,
        0.69,
        0.74,
        0.80,
        0.86,
        0.91,
        0.95,
        0.98,
        0.99,
        1.00,
        1.00,
        0.97,
        0.93,
        0.90,
        0.85,
        0.77,
        0.70,
    ];

    public static IReadOnlyList<double> Read(JsonNode written, InputFiles files, ICollection<string> warnings)
    {
        var levels = written switch
        {
            JsonArray { Count: > 0 } items => [.. items.Select(NumberAt)],
            JsonValue value when value.TryGetValue(out string? text) => text.ToUpperInvariant() switch
            {
                "SUMMER" => Summer,
                "FLAT" => [1],
                _ => NumberSeries.Read(files.Open(text, Place)),
            },
            _ => throw new InputException(
                Place,
                "Expected a list of hourly levels, the name of a file of them, \"summer\" or \"flat\"."
            ),
        };

        if (levels.ToList().FindIndex(level => level < 0) is >= 0 and var hour)
        {
            throw new InputException(Place, $"Value {hour + 1} of the shape is negative.");
        }

        // Limits are set at nominal load, so a level above 1 would make an undamaged feeder shed.
        var peak = levels.Max();
        if (peak > 1)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"The load shape peaks at {peak:0.###}, and was scaled so that its peak is the nominal load."
                )
            );
            return [.. levels.Select(level => level / peak)];
        }

        return peak > 0 ? levels : throw new InputException(Place, "Every level of the shape is 0.");
    }

    private static double NumberAt(JsonNode? item, int index) =>
        item is JsonValue value && value.TryGetValue(out double level) && double.IsFinite(level)
            ? level
            : throw new InputException($"{Place}[{index}]", "Expected a number.");
}
