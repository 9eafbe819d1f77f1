using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Hurricanes;

/// <summary>The storms that come near a site. The default figures are a rough fit to Texas landfalls.</summary>
internal sealed record Climate
{
    private const double LeastDeficitHpa = 5;
    private const double GreatestDeficitHpa = WindField.GreatestDeficitHpa;
    private const double LeastSpeedMs = 0.5;
    private const double GreatestSpeedMs = 30;

    // A storm that turned further would run along the coast, and not land.
    private const double GreatestTurnDeg = 80;

    /// <summary>A HURDAT2 file, for the site's own storms and their rate. Else a built-in table serves.</summary>
    public string? File { get; init; }

    /// <summary>Whether a site's own storms include tropical storms. They do unless stormsPerYear is given.</summary>
    public bool? TropicalStorms { get; init; }

    [Range(LeastDeficitHpa, GreatestDeficitHpa)]
    public double MedianDeficitHpa { get; init; } = 41;

    /// <summary>The standard deviation of the logarithm of the pressure deficit.</summary>
    [Range(0.0, 2.0)]
    public double DeficitSigma { get; init; } = 0.43;

    [Range(LeastSpeedMs, GreatestSpeedMs)]
    public double MedianSpeedMs { get; init; } = 4.4;

    [Range(0.0, 2.0)]
    public double SpeedSigma { get; init; } = 0.27;

    /// <summary>The mean direction of travel, clockwise from north. The coast lies square to it.</summary>
    [Range(-360.0, 360.0)]
    public double HeadingDeg { get; init; } = -34;

    [Range(0.0, 90.0)]
    public double HeadingSpreadDeg { get; init; } = 39;

    /// <summary>Landfall is uniform along the coast, up to this far either side of the feeder.</summary>
    [Range(0.0, 1000.0)]
    public double LandfallWithinKm { get; init; } = 50;

    /// <summary>Whether the request describes its hurricanes itself.</summary>
    public bool HasOwnFigures() => this != new Climate { File = File, TropicalStorms = TropicalStorms };

    public Hurricane Draw(Random random) =>
        new(
            DeficitHpa: Math.Clamp(
                MedianDeficitHpa * Math.Exp(DeficitSigma * random.NextNormal()),
                LeastDeficitHpa,
                GreatestDeficitHpa
            ),
            SpeedMs: Math.Clamp(
                MedianSpeedMs * Math.Exp(SpeedSigma * random.NextNormal()),
                LeastSpeedMs,
                GreatestSpeedMs
            ),
            TurnDeg: Math.Clamp(HeadingSpreadDeg * random.NextNormal(), -GreatestTurnDeg, GreatestTurnDeg),
            LandfallOffsetKm: LandfallWithinKm * ((2 * random.NextDouble()) - 1)
        );
}
