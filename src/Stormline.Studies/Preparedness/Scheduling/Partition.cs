using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>
/// The healthy zones in radial islands, each as large as it can be: sources that are pooled serve no less than apart.
/// </summary>
internal sealed class Partition
{
    /// <param name="formers">The units that can form an island, those with most phases first.</param>
    public Partition(ZoneGraph zones, bool[] healthy, bool hasSupply, IEnumerable<Unit> formers, bool usesTies = true)
    {
        var islands = new Islands(usesTies);
        islands.Clear(zones.Zones);
        for (var zone = 0; zone < zones.Count; zone++)
        {
            if (!healthy[zone])
            {
                islands.Isolate(zone);
            }
        }

        islands.FormSubstation(zones.Zones, hasSupply);
        foreach (var unit in formers)
        {
            if (islands.TryForm(zones.Zones, unit.Node))
            {
                Roots.Add(unit);
            }
        }

        IslandOf = new int[zones.Count];
        for (var zone = 0; zone < zones.Count; zone++)
        {
            IslandOf[zone] = islands.Of(zone);
        }

        InTree = new bool[zones.Links.Length];
        foreach (var end in islands.Closed)
        {
            InTree[zones.LinkAt[end]] = true;
        }
    }

    /// <summary>By zone: <see cref="Islands.Dark"/>, <see cref="Islands.Substation"/>, or an island from 1.</summary>
    public int[] IslandOf { get; }

    /// <summary>By link, whether it joins two zones of an island.</summary>
    public bool[] InTree { get; }

    /// <summary>The unit from which each island was grown.</summary>
    public List<Unit> Roots { get; } = [];

    public static List<Unit> Formers(StormRules rules, Staging staging) =>
        [
            .. rules
                .Units.Where((unit, index) => staging.CanRun(rules, index) && rules.Zones.CanForm(unit))
                .OrderByDescending(unit => unit.Phases.Indexes().Length),
        ];
}
