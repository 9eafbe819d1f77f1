using Stormline.Grid;

namespace Stormline.Studies.Networks;

/// <summary>A switch, seen from the zone on one side of it.</summary>
/// <param name="IsTie">Whether it is normally open.</param>
/// <param name="CanEnergise">Whether it carries all the phases of the zone beyond.</param>
internal readonly record struct ZoneLink(int Beyond, BranchEnd End, bool IsTie, bool CanEnergise);

/// <summary>The parts of a network that no switch divides. Zone 0 holds the source.</summary>
internal sealed class Zones
{
    private readonly ZoneLink[] links;
    private readonly int[] firstLink;

    /// <param name="added">By <see cref="BranchEnd.Index"/>, the switches that the feeder does not have yet.</param>
    public Zones(RadialNetwork network, bool[] added)
    {
        OfNode = new int[network.Nodes.Length];
        OfBranch = new int[network.Branches.Length];
        var phases = new List<Phases> { network.Nodes[0].Phases };
        var switches = new List<BranchEnd>();
        for (var index = 0; index < network.Branches.Length; index++)
        {
            var branch = network.Branches[index];
            var atFrom = branch.SwitchAtFrom || added[2 * index];
            var atTo = branch.SwitchAtTo || added[(2 * index) + 1];

            // Phases only fall going down the tree, so a zone has those of its topmost part.
            var isTree = index < network.TreeBranches;
            OfBranch[index] =
                !atFrom ? OfNode[branch.From]
                : !atTo && !isTree ? OfNode[branch.To]
                : NewZone(phases, branch.Phases);
            if (isTree)
            {
                OfNode[branch.To] = atTo ? NewZone(phases, branch.Phases) : OfBranch[index];
            }

            if (atFrom)
            {
                switches.Add(new BranchEnd(index, AtTo: false));
            }

            if (atTo)
            {
                switches.Add(new BranchEnd(index, AtTo: true));
            }
        }

        Count = phases.Count;
        (links, firstLink) = Link(network, switches, phases);
    }

    public int Count { get; }

    public int[] OfNode { get; }

    public int[] OfBranch { get; }

    public ReadOnlySpan<ZoneLink> LinksOf(int zone) => links.AsSpan(firstLink[zone]..firstLink[zone + 1]);

    private static int NewZone(List<Phases> phases, Phases zonePhases)
    {
        phases.Add(zonePhases);
        return phases.Count - 1;
    }

    // One flat array, because local search builds zones for every switch that it tries.
    private (ZoneLink[] Links, int[] First) Link(RadialNetwork network, List<BranchEnd> switches, List<Phases> phases)
    {
        var first = new int[Count + 1];
        foreach (var end in switches)
        {
            first[OfBranch[end.Branch]]++;
            first[OfNode[network.NodeAt(end)]]++;
        }

        for (var zone = 1; zone <= Count; zone++)
        {
            first[zone] += first[zone - 1];
        }

        var all = new ZoneLink[2 * switches.Count];
        foreach (var end in switches)
        {
            var branch = network.Branches[end.Branch];
            var (lineSide, busSide) = (OfBranch[end.Branch], OfNode[network.NodeAt(end)]);

            // A tie is open at one end. A switch at its other end is closed, as is an open line that the tree needs.
            var isTie = end.Branch >= network.TreeBranches && end.AtTo == branch.SwitchAtTo;
            all[--first[lineSide]] = new ZoneLink(busSide, end, isTie, (phases[busSide] & ~branch.Phases) == 0);
            all[--first[busSide]] = new ZoneLink(lineSide, end, isTie, (phases[lineSide] & ~branch.Phases) == 0);
        }

        return (all, first);
    }
}
