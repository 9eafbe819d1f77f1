using System.ComponentModel.DataAnnotations;
using Stormline.Inputs;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>A forecast that is written in the request.</summary>
internal sealed record TypedStorm
{
    public string Name { get; init; } = "The storm";

    /// <summary>When it was issued. It fixes the time of day, for load and sun.</summary>
    public string Issued { get; init; } = "2000-09-01T00:00Z";

    public required IReadOnlyList<TypedFix> Track { get; init; }

    public StormTrack ToTrack(string place)
    {
        var errors = new InputErrors();
        var issued = TimeText.Parse(Issued, TimeText.OrderOf([Issued]), out var problem);
        if (issued is not { Year: > 1000 and < 3000 })
        {
            errors.Add(
                $"{place}.issued",
                $"'{Excerpt.Of(Issued)}' {(issued is null ? problem : "is not of this age")}."
            );
        }

        if (Track.Count < 2)
        {
            errors.Add($"{place}.track", "A track needs two or more points.");
        }

        foreach (
            var index in Enumerable.Range(0, Track.Count).Skip(1).Where(i => Track[i].Hour < Track[i - 1].Hour + 1)
        )
        {
            errors.Add($"{place}.track[{index}].hour", "Each point must be at least an hour after the one before.");
        }

        errors.ThrowIfAny();
        var fixes = Track.Select(fix =>
            new Fix(fix.Hour, fix.Latitude, fix.Longitude, fix.WindKt, fix.PressureHpa).WithWindOfPressure()
        );
        return new StormTrack(Name, issued.GetValueOrDefault(), [.. fixes], IsForecast: true);
    }
}

internal sealed record TypedFix
{
    /// <summary>From the time of issue.</summary>
    [Range(0.0, 480.0)]
    public required double Hour { get; init; }

    [Range(-80.0, 80.0)]
    public required double Latitude { get; init; }

    /// <summary>Negative in the west.</summary>
    [Range(-180.0, 180.0)]
    public required double Longitude { get; init; }

    [Range(0.0, 250.0)]
    public required double WindKt { get; init; }

    [Range(800.0, 1050.0)]
    public double? PressureHpa { get; init; }
}
