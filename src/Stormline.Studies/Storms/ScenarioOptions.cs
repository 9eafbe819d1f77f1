using System.ComponentModel.DataAnnotations;
using Stormline.Grid;
using Stormline.Uncertainty.Hurricanes;
using Stormline.Uncertainty.Poles;

namespace Stormline.Studies.Storms;

/// <summary>The <c>scenarios</c> field: a damage file, or the storms to sample.</summary>
internal record ScenarioOptions
{
    public const int MostScenarios = 10_000;

    /// <summary>A damage file. With one, nothing is sampled.</summary>
    public string? File { get; init; }

    /// <summary>How many equally likely storms to sample.</summary>
    [Range(1, MostScenarios)]
    public int Count { get; init; } = 20;

    public Site Site { get; init; } = new();

    public Climate Climate { get; init; } = new();

    public WindOptions Wind { get; init; } = new();

    public RepairOptions Repair { get; init; } = new();

    /// <summary>Where the storms need a longitude and the request has none, the feeder's own serves.</summary>
    public Site SiteOf(Feeder feeder) =>
        NeedsLongitude() && Site.Longitude is null ? FeederLayout.OwnSite(feeder) ?? Site : Site;

    protected virtual bool NeedsLongitude() => Climate.File is not null;
}
