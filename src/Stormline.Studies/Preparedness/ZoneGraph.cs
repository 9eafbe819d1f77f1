using Stormline.Grid;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Preparedness;

/// <summary>A switch between two zones.</summary>
internal sealed record Link(BranchEnd End, int One, int Other, bool NormallyClosed);

/// <summary>A way in which a switch can energise a zone.</summary>
internal sealed record Arc(int Link, int From, int To);

/// <summary>The feeder as its zones and the switches between them. Zone 0 holds the substation.</summary>
internal sealed class ZoneGraph
{
    private readonly Phases[] phases;
    private readonly bool[] unswitched;

    // By link, that at its branch's other end: itself if there is no switch, and -1 if that switch cannot close.
    private readonly int[] otherEnd;

    /// <param name="added">The switches that the feeder file does not have.</param>
    public ZoneGraph(Feeder feeder, RadialNetwork built, IReadOnlySet<BranchEnd> added)
    {
        var normal = built.Branches.Select(branch => AsOneSwitch(feeder, branch)).ToList();
        Network = new RadialNetwork(
            built.Nodes,
            [
                .. normal.Select(
                    (branch, index) =>
                        branch with
                        {
                            SwitchAtFrom = branch.SwitchAtFrom || added.Contains(new BranchEnd(index, AtTo: false)),
                            SwitchAtTo = branch.SwitchAtTo || added.Contains(new BranchEnd(index, AtTo: true)),
                        }
                ),
            ],
            built.Lines,
            built.Loads,
            built.SourcePu
        );
        Zones = new Zones(
            new RadialNetwork(built.Nodes, [.. normal], built.Lines, built.Loads, built.SourcePu),
            [
                .. Enumerable
                    .Range(0, 2 * normal.Count)
                    .Select(end => added.Contains(new BranchEnd(end / 2, end % 2 == 1))),
            ]
        );

        // A tie within one zone can only close a loop, so it stays open.
        var sides = Enumerable
            .Range(0, Count)
            .SelectMany(zone => Zones.LinksOf(zone).ToArray().Select(link => (Zone: zone, Link: link)))
            .Where(side => side.Zone != side.Link.Beyond)
            .ToList();
        Links =
        [
            .. sides
                .Where(side => side.Zone < side.Link.Beyond)
                .Select(side => new Link(side.Link.End, side.Zone, side.Link.Beyond, !side.Link.IsTie)),
        ];
        LinkAt = Links.Index().ToDictionary(link => link.Item.End, link => link.Index);
        Arcs =
        [
            .. sides
                .Where(side => side.Link.CanEnergise)
                .Select(side => new Arc(LinkAt[side.Link.End], side.Zone, side.Link.Beyond)),
        ];
        var leaving = Arcs.ToLookup(arc => arc.From);
        ArcsFrom = [.. Enumerable.Range(0, Count).Select(zone => leaving[zone].ToArray())];
        Ties = [.. Enumerable.Range(0, Links.Length).Where(link => !Links[link].NormallyClosed)];
        var loads = Enumerable.Range(0, built.Loads.Length).ToLookup(load => OfNode[built.Loads[load].Node]);
        LoadsIn = [.. Enumerable.Range(0, Count).Select(zone => loads[zone].ToArray())];
        unswitched = Array.ConvertAll(Network.Branches, branch => !branch.HasSwitch);
        otherEnd = Array.ConvertAll(Links, link =>
            link.End with { AtTo = !link.End.AtTo } is var end && Network.HasSwitch(end)
                ? LinkAt.GetValueOrDefault(end, -1)
                : LinkAt[link.End]
        );
        phases = new Phases[Count];
        foreach (var (index, node) in Network.Nodes.Index())
        {
            phases[OfNode[index]] |= node.Phases;
        }
    }

    /// <summary>With every switch.</summary>
    public RadialNetwork Network { get; }

    public Zones Zones { get; }

    public int Count => Zones.Count;

    public int[] OfNode => Zones.OfNode;

    public int[] OfBranch => Zones.OfBranch;

    public Link[] Links { get; }

    public Dictionary<BranchEnd, int> LinkAt { get; }

    public Arc[] Arcs { get; }

    public Arc[][] ArcsFrom { get; }

    /// <summary>The links that are normally open.</summary>
    public int[] Ties { get; }

    /// <summary>By zone.</summary>
    public int[][] LoadsIn { get; }

    public ZoneTree Dominators => field ??= ZoneTree.Dominators(this);

    /// <summary>
    /// The arcs that can carry power from the substation. It cannot enter a zone from one that it reaches only through
    /// that zone.
    /// </summary>
    public Arc[] GridArcs =>
        field ??=
        [
            .. Arcs.Where(arc =>
                arc.To != 0
                && (
                    Network.InLoop[Links[arc.Link].End.Branch]
                        ? Reach([0], step => step.To != arc.To)[arc.From]
                        : arc.From < arc.To
                )
            ),
        ];

    /// <summary>By branch, whether all its switches are closed.</summary>
    /// <param name="closed">By link.</param>
    public bool[] Conducts(bool[] closed)
    {
        bool[] conducts = [.. unswitched];
        for (var link = 0; link < closed.Length; link++)
        {
            conducts[Links[link].End.Branch] = closed[link] && otherEnd[link] >= 0 && closed[otherEnd[link]];
        }

        return conducts;
    }

    /// <summary>A source can hold up an island only if it has all the phases of its zone.</summary>
    public bool CanForm(Unit unit) => unit.FormsGrid && unit.Phases.HasFlag(phases[OfNode[unit.Node]]);

    /// <summary>By zone, whether arcs that are allowed lead to it from one of these.</summary>
    public bool[] Reach(IEnumerable<int> starts, Func<Arc, bool> allowed)
    {
        var reached = new bool[Count];
        var waiting = new Stack<int>(starts);
        while (waiting.TryPop(out var zone))
        {
            reached[zone] = true;
            foreach (var arc in ArcsFrom[zone].Where(arc => !reached[arc.To] && allowed(arc)))
            {
                waiting.Push(arc.To);
            }
        }

        return reached;
    }

    // A line that is itself a switch is one device, and opening it is one operation.
    private static Branch AsOneSwitch(Feeder feeder, Branch branch) =>
        branch is { SwitchAtFrom: true, SwitchAtTo: true } && branch.Lines.All(line => feeder.Lines[line].IsSwitch)
            ? branch with
            {
                SwitchAtFrom = false,
            }
            : branch;
}
