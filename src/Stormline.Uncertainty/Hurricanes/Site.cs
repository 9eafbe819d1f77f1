using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Hurricanes;

/// <summary>Where the feeder is. It is small beside a hurricane, so one wind serves for all of it.</summary>
internal sealed record Site
{
    [Range(-60.0, 60.0)]
    public double Latitude { get; init; } = 28;

    [Range(-180.0, 180.0)]
    public double? Longitude { get; init; }

    [Range(0.0, 500.0)]
    public double InlandKm { get; init; }
}
