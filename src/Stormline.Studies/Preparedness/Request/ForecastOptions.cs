using System.ComponentModel.DataAnnotations;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Storms;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Studies.Preparedness.Request;

/// <summary>The <c>scenarios</c> field, which here may also hold a forecast.</summary>
internal sealed record ForecastOptions : ScenarioOptions
{
    /// <summary>An ATCF or HURDAT2 file.</summary>
    public string? Forecast { get; init; }

    /// <summary>Which storm of a HURDAT2 file, or which technique of an ATCF deck.</summary>
    public string? Select { get; init; }

    /// <summary>A track typed into the request, in place of a forecast file.</summary>
    public TypedStorm? Storm { get; init; }

    /// <summary>A best track is taken as forecast this long before it passes the feeder.</summary>
    [Range(0.0, 240.0)]
    public double LeadHours { get; init; } = 24;

    public ForecastErrors Errors { get; init; } = new();

    public SunOptions Sun { get; init; } = new();

    /// <summary>The time of day at which the storms of a damage file start, where loads have no shape.</summary>
    [Range(0, 23)]
    public int StartHour { get; init; }

    public ForecastOptions Sited(Feeder feeder) => this with { Site = SiteOf(feeder) };

    /// <summary>Null when the storms come from a damage file or from the climate.</summary>
    public Forecast? ReadForecast(InputFiles files)
    {
        if (new object?[] { File, Forecast, Storm }.Count(source => source is not null) > 1)
        {
            throw new InputException("$.scenarios", "Give only one of file, forecast and storm.");
        }

        var errors = new InputErrors();
        var track =
            Forecast is { } path ? errors.Try(() => TrackFile.Read(files.Open(path, "$.scenarios.forecast"), Select))
            : Storm is { } typed ? errors.Try(() => typed.ToTrack("$.scenarios.storm"))
            : null;
        if (Site.Longitude is null && (Forecast is not null || Storm is not null))
        {
            errors.Add(
                "$.scenarios.site",
                "A forecast needs the feeder's latitude and longitude, here or in its coordinates."
            );
        }

        errors.ThrowIfAny();
        return track is null
            ? null
            : new Forecast(track, Errors, LeadHours, Site.Latitude, Site.Longitude.GetValueOrDefault());
    }

    protected override bool NeedsLongitude() => Forecast is not null || Storm is not null || base.NeedsLongitude();
}

/// <summary>
/// What PV gives, as a share of its rating: a clear day's half sine from 6:00 to 18:00, dimmed by cloud.
/// </summary>
internal sealed record SunOptions
{
    /// <summary>The share of a clear sky's irradiance that gets through the storm.</summary>
    [Range(0.0, 1.0)]
    public double InStorm { get; init; } = 0.15;

    /// <summary>The share of a clear sky that reaches PV once the storm has passed.</summary>
    [Range(0.0, 1.0)]
    public double AfterStorm { get; init; } = 0.7;

    /// <summary>The standard deviation of a sampled storm's own multiplier on both.</summary>
    [Range(0.0, 1.0)]
    public double Spread { get; init; } = 0.25;

    /// <param name="clockHour">The middle of an hour of solar time.</param>
    public double ShareAt(double clockHour, bool inStorm, double multiplier) =>
        Math.Max(0, Math.Sin(Math.PI * (clockHour - 6) / 12))
        * Math.Clamp(multiplier * (inStorm ? InStorm : AfterStorm), 0, 1);
}
