using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>The mean errors of a forecast, which grow with its lead time.</summary>
internal sealed record ForecastErrors
{
    public static ForecastErrors None { get; } =
        new()
        {
            TrackNmPerHour = 0,
            WindKt = 0,
            WindKtPerHour = 0,
        };

    /// <summary>The mean track error for each hour of lead, in nautical miles.</summary>
    [Range(0.0, 20.0)]
    public double TrackNmPerHour { get; init; } = 1.5;

    /// <summary>The error of the highest wind at no lead.</summary>
    [Range(0.0, 50.0)]
    public double WindKt { get; init; } = 5;

    /// <summary>How the mean wind error grows with each hour of lead.</summary>
    [Range(0.0, 2.0)]
    public double WindKtPerHour { get; init; } = 0.1;
}
