namespace Stormline.Studies.Networks;

/// <summary>Finds the zones that each source can reach, as radial islands. Reusable, but not across threads.</summary>
/// <param name="usesTies">Whether switches that are normally open may close.</param>
internal sealed class Islands(bool usesTies = true)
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
        Clear(zones);
        foreach (var branch in damagedBranches)
        {
            Isolate(zones.OfBranch[branch]);
        }

        FormSubstation(zones, hasSupply: true);
        foreach (var generator in generators)
        {
            TryForm(zones, generator.Node);
        }
    }

    /// <summary>Makes every zone dark. Then isolate the damaged ones, and form the substation's island first.</summary>
    public void Clear(Zones zones)
    {
        if (islandOf.Length < zones.Count)
        {
            islandOf = new int[2 * zones.Count];
        }

        islandOf.AsSpan(0, zones.Count).Fill(Dark);
        roots.Clear();
        closed.Clear();
        Contested = false;
    }

    public void Isolate(int zone) => islandOf[zone] = Damaged;

    public void FormSubstation(Zones zones, bool hasSupply)
    {
        if (!hasSupply || !TryForm(zones, root: 0))
        {
            roots.Add(0);
        }
    }

    /// <returns>False when the source's zone is damaged, or already in an island.</returns>
    public bool TryForm(Zones zones, int root)
    {
        var isFree = islandOf[zones.OfNode[root]] == Dark;
        if (isFree)
        {
            Grow(zones, root);
        }

        return isFree;
    }

    // Ties wait until the normal paths are spent, so the feeder stays near its normal state.
    private void Grow(Zones zones, int root)
    {
        var island = roots.Count;
        roots.Add(root);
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
                if (link is { CanEnergise: true, IsTie: false })
                {
                    Cross(link, island);
                }
                else if (link.CanEnergise && usesTies)
                {
                    ties.Enqueue(link);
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
