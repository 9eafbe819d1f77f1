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

    /// <param name="added">The switches that the feeder file does not have.</param>
    public ZoneGraph(Feeder feeder, RadialNetwork built, IReadOnlySet<BranchEnd> added)
    {
        var normal = built.Branches.Select(branch => AsOneSwitch(feeder, branch)).ToList();
        Network = new RadialNetwork(
            built.Nodes,
            [.. normal.Select((branch, index) => branch with
            {
                SwitchAtFrom = branch.SwitchAtFrom || added.Contains(new BranchEnd(index, AtTo: false)),
                SwitchAtTo = branch.SwitchAtTo || added.Contains(new BranchEnd(index, AtTo: true)),
            })],
            built.Lines,
            built.Loads,
            built.SourcePu);
        var zones = new Zones(Network, new bool[2 * Network.Branches.Length]);
        (Count, OfNode, OfBranch) = (zones.Count, zones.OfNode, zones.OfBranch);

        // A tie within one zone can only close a loop, so it stays open.
        var sides = Enumerable.Range(0, Count)
            .SelectMany(zone => zones.LinksOf(zone).ToArray().Select(link => (Zone: zone, Link: link)))
            .Where(side => side.Zone != side.Link.Beyond).ToList();
        Links = [.. sides.Where(side => side.Zone < side.Link.Beyond).Select(side =>
            new Link(side.Link.End, side.Zone, side.Link.Beyond, !IsOpenEnd(normal[side.Link.End.Branch], side.Link.End)))];
        LinkAt = Links.Index().ToDictionary(link => link.Item.End, link => link.Index);
        Arcs = [.. sides.Where(side => side.Link.CanEnergise)
            .Select(side => new Arc(LinkAt[side.Link.End], side.Zone, side.Link.Beyond))];
        var leaving = Arcs.ToLookup(arc => arc.From);
        ArcsFrom = [.. Enumerable.Range(0, Count).Select(zone => leaving[zone].ToArray())];

        // Power from the substation cannot enter a zone from one that it reaches only through that zone.
        GridArcs = [.. Arcs.Where(arc => arc.To != 0 && (Network.InLoop[Links[arc.Link].End.Branch]
            ? Reach([0], step => step.To != arc.To)[arc.From]
            : arc.From < arc.To))];
        phases = new Phases[Count];
        foreach (var (index, node) in Network.Nodes.Index())
        {
            phases[OfNode[index]] |= node.Phases;
        }
    }

    /// <summary>With every switch.</summary>
    public RadialNetwork Network { get; }

    public int Count { get; }

    public int[] OfNode { get; }

    public int[] OfBranch { get; }

    public Link[] Links { get; }

    public Dictionary<BranchEnd, int> LinkAt { get; }

    public Arc[] Arcs { get; }

    public Arc[][] ArcsFrom { get; }

    /// <summary>The arcs that can carry power from the substation.</summary>
    public Arc[] GridArcs { get; }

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
            ? branch with { SwitchAtFrom = false }
            : branch;

    // A tie is open at one end. A switch at its other end is closed.
    private static bool IsOpenEnd(Branch branch, BranchEnd end) => branch.NormallyOpen && end.AtTo == branch.SwitchAtTo;
}
