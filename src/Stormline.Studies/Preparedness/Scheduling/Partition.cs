namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>
/// The healthy zones in radial islands, each as large as it can be: sources that are pooled serve no less than apart.
/// </summary>
internal sealed class Partition
{
    public const int Dark = -1;
    public const int Substation = 0;

    private readonly ZoneGraph zones;
    private readonly bool[] healthy;
    private readonly bool usesTies;

    /// <param name="formers">The units that can form an island, those with most phases first.</param>
    public Partition(ZoneGraph zones, bool[] healthy, bool hasSupply, IEnumerable<Unit> formers, bool usesTies = true)
    {
        (this.zones, this.healthy, this.usesTies) = (zones, healthy, usesTies);
        IslandOf = new int[zones.Count];
        Array.Fill(IslandOf, Dark);
        InTree = new bool[zones.Links.Length];
        if (hasSupply && healthy[0])
        {
            Grow(0, Substation);
        }

        foreach (var unit in formers)
        {
            if (zones.OfNode[unit.Node] is var zone && healthy[zone] && IslandOf[zone] == Dark)
            {
                Roots.Add(unit);
                Grow(zone, Roots.Count);
            }
        }
    }

    /// <summary>By zone: <see cref="Dark"/>, <see cref="Substation"/>, or an island from 1.</summary>
    public int[] IslandOf { get; }

    /// <summary>By link, whether it joins two zones of an island.</summary>
    public bool[] InTree { get; }

    /// <summary>The unit from which each island was grown.</summary>
    public List<Unit> Roots { get; } = [];

    public static List<Unit> Formers(StormRules rules, Staging staging) =>
    [
        .. rules.Units.Where((unit, index) => staging.Present[index] && rules.Zones.CanForm(unit)
            && (unit is not GeneratorUnit generator || generator.FuelLitres + staging.DeliveredLitres[index] > 0))
            .OrderByDescending(unit => int.PopCount((int)unit.Phases)),
    ];

    // Ties wait until the normal paths are spent, so the feeder stays near its normal state.
    private void Grow(int root, int island)
    {
        var (normal, ties) = (new Stack<Arc>(), new Queue<Arc>());
        Enter(root);
        while (normal.TryPop(out var arc) || (usesTies && ties.TryDequeue(out arc)))
        {
            if (healthy[arc.To] && IslandOf[arc.To] == Dark)
            {
                InTree[arc.Link] = true;
                Enter(arc.To);
            }
        }

        void Enter(int zone)
        {
            IslandOf[zone] = island;
            foreach (var next in zones.ArcsFrom[zone])
            {
                if (zones.Links[next.Link].NormallyClosed)
                {
                    normal.Push(next);
                }
                else
                {
                    ties.Enqueue(next);
                }
            }
        }
    }
}
