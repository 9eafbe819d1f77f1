using Stormline.Studies.Requests;

namespace Stormline.Studies.Storms;

/// <summary>The fields of every study that puts a feeder through storms.</summary>
internal abstract record ExposureRequest : StudyRequest
{
    /// <summary>The same seed gives the same storms.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The OpenDSS master file.</summary>
    public required string Feeder { get; init; }

    /// <summary>A file of bus coordinates, for the maps.</summary>
    public string? Coordinates { get; init; }

    /// <summary>Lines that are cables, though the feeder file does not say so.</summary>
    public IReadOnlyList<string> Underground { get; init; } = [];

    /// <summary>
    /// A table by <c>line</c>, with any of <c>construction</c>, <c>poles</c>, <c>pole_type</c>, <c>age_years</c>,
    /// <c>trees</c>, <c>hardening_cost</c> and <c>switch_cost</c>.
    /// </summary>
    public string? Assets { get; init; }

    public LoadOptions Loads { get; init; } = new();

    public PoleOptions Poles { get; init; } = new();
}
