using Stormline.Grid;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Model;

/// <summary>Buses that no switch can ever part, such as a service transformer and its customers.</summary>
/// <param name="Branches">Those inside it. Damage to one kills the whole site.</param>
internal sealed record Site(Phases Phases, List<int> Loads, List<int> Branches);

/// <summary>An unbranched, unloaded run of branches from one site to another.</summary>
/// <param name="OneWay">No tie or generator can feed it from below.</param>
internal sealed record Span(
    int From,
    int To,
    IReadOnlyList<int> Branches,
    Phases Phases,
    bool InLoop,
    bool OneWay,
    bool IsTie
)
{
    public int Other(int site) => site == From ? To : From;
}

/// <summary>
/// The network, reduced with no loss to who can be served. Like the network, site 0 holds the source, span
/// <c>n - 1</c> runs to site <c>n</c> from an earlier site, and the spans after those are ties.
/// </summary>
internal sealed class Skeleton
{
    private readonly List<Site> sites = [];
    private readonly List<Span> spans = [];

    /// <param name="mayOpen">By branch, whether it has a switch or may get one.</param>
    /// <param name="generatorNodes">Where a generator stands or may be bought.</param>
    public Skeleton(RadialNetwork network, IReadOnlyList<bool> mayOpen, IReadOnlyCollection<int> generatorNodes)
    {
        // Each node's group is named by its topmost node.
        var top = new int[network.Nodes.Length];
        for (var node = 1; node < top.Length; node++)
        {
            top[node] = mayOpen[node - 1] ? node : top[network.ParentOf(node)];
        }

        var passThrough = PassThrough(network, top, generatorNodes);
        var oneWay = network.OneWay(generatorNodes);
        SiteOf = new int[top.Length];
        for (var node = 0; node < top.Length; node++)
        {
            if (top[node] != node)
            {
                SiteOf[node] = SiteOf[top[node]];
                sites[SiteOf[node]].Branches.Add(node - 1);
            }
            else if (!passThrough[node])
            {
                SiteOf[node] = sites.Count;
                sites.Add(new Site(network.Nodes[node].Phases, [], []));
                if (node > 0)
                {
                    spans.Add(RunTo(network, node, passThrough, oneWay[node - 1]));
                }
            }
        }

        spans.AddRange(
            network
                .Branches.Index()
                .Skip(network.TreeBranches)
                .Select(tie => new Span(
                    SiteOf[tie.Item.From],
                    SiteOf[tie.Item.To],
                    [tie.Index],
                    tie.Item.Phases,
                    InLoop: true,
                    OneWay: false,
                    IsTie: true
                ))
        );
        foreach (var (index, load) in network.Loads.Index())
        {
            sites[SiteOf[load.Node]].Loads.Add(index);
        }
    }

    public IReadOnlyList<Site> Sites => sites;

    public IReadOnlyList<Span> Spans => spans;

    /// <summary>By node. It means nothing for a node inside a span.</summary>
    public int[] SiteOf { get; }

    /// <summary>Whether a span carries all the phases of this site at its end. Nothing feeds the source.</summary>
    public bool CanFeed(Span span, int site) =>
        site != 0 && span.From != span.To && (sites[site].Phases & ~span.Phases) == 0;

    private static bool[] PassThrough(RadialNetwork network, int[] top, IEnumerable<int> generatorNodes)
    {
        var used = network.Loads.Select(load => load.Node).Concat(generatorNodes).ToHashSet();
        return
        [
            .. network.BranchesAt.Select(
                (branches, node) =>
                    node > 0
                    && !used.Contains(node)
                    && top[node] == node
                    && branches is [_, var below]
                    && below < network.TreeBranches
                    && top[below + 1] == below + 1
            ),
        ];
    }

    private Span RunTo(RadialNetwork network, int node, bool[] passThrough, bool oneWay)
    {
        var run = new List<int> { node - 1 };
        while (passThrough[network.Branches[run[^1]].From])
        {
            run.Add(network.Branches[run[^1]].From - 1);
        }

        run.Reverse();
        return new Span(
            SiteOf[network.Branches[run[0]].From],
            SiteOf[node],
            run,
            network.Nodes[node].Phases,
            network.InLoop[node - 1],
            oneWay,
            IsTie: false
        );
    }
}
