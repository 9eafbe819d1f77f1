namespace Stormline.Studies.Networks;

/// <summary>Finds the zones that each source can reach, as radial islands. Reusable, but not across threads.</summary>
internal sealed class Islands
{
    public const int Dark = -1;
    public const int Substation = 0;
    private const int Damaged = -2;

    private readonly Stack<int> waiting = new();
    private readonly Queue<ZoneLink> ties = new();
    private readonly List<int> roots = [];
    private readonly List<BranchEnd> closed = [];
    private int[] islandOf = [];

    /// <summary>Island 0 is the substation's, even when that is dark.</summary>
    public int Count => roots.Count;

    /// <summary>The node of the source that forms each island.</summary>
    public IReadOnlyList<int> Roots => roots;

    /// <summary>The switches that are closed.</summary>
    public IReadOnlyList<BranchEnd> Closed => closed;

    /// <summary>Whether a zone could have gone to another generator's island, which may be the better choice.</summary>
    public bool Contested { get; private set; }

    /// <summary>The zone's island, or <see cref="Dark"/>.</summary>
    public int Of(int zone) => Math.Max(islandOf[zone], Dark);

    public void Find(Zones zones, ReadOnlySpan<int> damagedBranches, ReadOnlySpan<GeneratorSite> generators)
    {
        if (islandOf.Length < zones.Count)
        {
            islandOf = new int[2 * zones.Count];
        }

        islandOf.AsSpan(0, zones.Count).Fill(Dark);
        foreach (var branch in damagedBranches)
        {
            islandOf[zones.OfBranch[branch]] = Damaged;
        }

        roots.Clear();
        closed.Clear();
        Contested = false;
        Grow(zones, root: 0);
        foreach (var generator in generators)
        {
            if (islandOf[zones.OfNode[generator.Node]] == Dark)
            {
                Grow(zones, generator.Node);
            }
        }
    }

    // Ties wait until the normal paths are spent, so the feeder stays near its normal state.
    private void Grow(Zones zones, int root)
    {
        var island = roots.Count;
        roots.Add(root);
        if (islandOf[zones.OfNode[root]] != Dark)
        {
            return;
        }

        islandOf[zones.OfNode[root]] = island;
        waiting.Push(zones.OfNode[root]);
        while (waiting.Count > 0 || ties.Count > 0)
        {
            if (!waiting.TryPop(out var zone))
            {
                Cross(ties.Dequeue(), island);
                continue;
            }

            foreach (var link in zones.LinksOf(zone))
            {
                if (link is { CanEnergise: true, IsTie: true })
                {
                    ties.Enqueue(link);
                }
                else if (link.CanEnergise)
                {
                    Cross(link, island);
                }
            }
        }
    }

    private void Cross(ZoneLink link, int island)
    {
        var beyond = islandOf[link.Beyond];
        Contested |= beyond > Substation && beyond != island;
        if (beyond == Dark)
        {
            islandOf[link.Beyond] = island;
            closed.Add(link.End);
            waiting.Push(link.Beyond);
        }
    }
}
