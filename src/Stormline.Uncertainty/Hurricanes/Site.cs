using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Hurricanes;

/// <summary>Where the feeder's centre is.</summary>
internal sealed record Site
{
    /// <summary>In degrees. South is negative.</summary>
    [Range(-60.0, 60.0)]
    public double Latitude { get; init; } = 28;

    /// <summary>In degrees. West is negative. With it, the site gets its own storms.</summary>
    [Range(-180.0, 180.0)]
    public double? Longitude { get; init; }

    /// <summary>The feeder's distance from the coast, for hurricanes that are not the site's own.</summary>
    [Range(0.0, 500.0)]
    public double InlandKm { get; init; }
}
