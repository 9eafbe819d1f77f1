using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Request;

namespace Stormline.Studies.Preparedness;

/// <param name="Max">No more than the other regions' minimums leave.</param>
internal sealed record Region(string Name, int Min, int Max);

/// <summary>Where crews work, and how many each region may have.</summary>
/// <param name="OfNode">By node, its region. A line belongs where its upstream bus does.</param>
internal sealed record Regions(IReadOnlyList<Region> All, int[] OfNode, int Own, int Available)
{
    /// <summary>The most crews that a plan can have.</summary>
    public int Most => Math.Min(Available, All.Sum(region => region.Max));

    /// <summary>The fewest that a plan has: the utility's own, or those that the regions need.</summary>
    public int Fewest => Math.Max(Math.Min(Own, Most), All.Sum(region => region.Min));

    public int FewestCrews(int region) =>
        Math.Max(All[region].Min, Fewest - All.Sum(other => other.Max) + All[region].Max);

    /// <summary>By region: its minimum, and then each further crew where it cuts most off the wait.</summary>
    /// <param name="work">Of a region.</param>
    public int[] Spread(int count, Func<int, double> work)
    {
        int[] crews = [.. All.Select(region => region.Min)];
        var places = All.SelectMany(
            (region, index) =>
                Enumerable.Range(region.Min, region.Max - region.Min).Select(crew => (Crew: crew, Region: index))
        );
        foreach (
            var (_, region) in places
                .OrderByDescending(place => work(place.Region) / (1e-9 + (place.Crew * (place.Crew + 1.0))))
                .Take(count - crews.Sum())
        )
        {
            crews[region]++;
        }

        return crews;
    }

    public static Regions Read(CrewOptions crews, RadialNetwork network, FeederNames names, InputErrors errors)
    {
        var own = crews.Own.GetValueOrDefault();
        var available = crews.Available ?? own;
        if (own > available)
        {
            errors.Add(
                "$.crews.available",
                $"This includes the utility's own crews, so it cannot be below {own}."
            );
        }

        if (crews.Regions.Count == 0)
        {
            return new Regions([new Region("all", 0, available)], new int[network.Nodes.Length], own, available);
        }

        CheckLimits(crews, available, errors);
        var spare = available - crews.Regions.Sum(region => region.Min);
        var all = crews.Regions.Select(region => new Region(
            region.Name,
            region.Min,
            Math.Min(region.Max ?? available, region.Min + spare)
        ));
        return new Regions([.. all], Divide(crews, network, names, errors), own, available);
    }

    private static void CheckLimits(CrewOptions crews, int available, InputErrors errors)
    {
        NameIndex.RefuseRepeats(crews.Regions.Select(region => region.Name), "$.crews.regions", errors);
        var needed = 0;
        foreach (var (index, region) in crews.Regions.Index())
        {
            needed += region.Min;
            var problem =
                region.Min > region.Max ? $"above its max of {region.Max}"
                : region.Min > available ? $"but only {available} crews are available"
                : needed > available && region.Min > 0
                    ? $"which brings the minimums to {needed}, and only {available} crews are available"
                : null;
            if (problem is not null)
            {
                errors.Add(
                    $"$.crews.regions[{index}].min",
                    $"The region '{Excerpt.Of(region.Name)}' needs {region.Min}, {problem}."
                );
            }
        }
    }

    private static int[] Divide(CrewOptions crews, RadialNetwork network, FeederNames names, InputErrors errors)
    {
        var roots = new SortedDictionary<int, int>();
        foreach (var (index, region) in crews.Regions.Index())
        {
            var place = $"$.crews.regions[{index}].root";
            if (names.Node(region.Root, place) is { } root && !roots.TryAdd(root, index))
            {
                errors.Add(place, "An earlier region has the same root.");
            }
        }

        // What lies above every root goes to the region whose root is nearest the source.
        return network.NearestAbove(roots, roots.Values.FirstOrDefault());
    }
}
