using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Pickup.Model;

/// <summary>The islands that the faults leave and a unit can start, and each microgrid's parts of them.</summary>
internal sealed class Layout
{
    private readonly RadialNetwork radial;
    private readonly IReadOnlyList<Unit> units;
    private readonly List<Area> islands = [];
    private readonly List<Area> parts = [];
    private readonly List<Border> borders = [];

    private Layout(RadialNetwork radial, IReadOnlyList<Unit> units, List<string> microgrids, string[] microgridOf) =>
        (this.radial, this.units, Microgrids, MicrogridOf) = (radial, units, microgrids, microgridOf);

    public IReadOnlyList<string> Microgrids { get; }

    /// <summary>By node.</summary>
    public IReadOnlyList<string> MicrogridOf { get; }

    public IReadOnlyList<Area> Islands => islands;

    public IReadOnlyList<Area> Parts => parts;

    /// <summary>Between the <see cref="Parts"/>.</summary>
    public IReadOnlyList<Border> Borders => borders;

    public static Layout Read(
        PickupRequest request,
        RadialNetwork radial,
        DeadGrid dead,
        IReadOnlyList<Unit> units,
        NameIndex buses,
        InputErrors errors
    )
    {
        var microgridOf = Assign(request, radial, buses, errors);
        var names = request.Microgrids.Select(microgrid => microgrid.Name).Union(microgridOf).ToList();
        var layout = new Layout(radial, units, names, microgridOf);
        var dark = layout.DarkNodes(request.Faults, dead, errors);
        var conducts = radial
            .Branches.Select(
                (branch, index) =>
                    index < radial.TreeBranches
                    && !dark[branch.From]
                    && !dark[branch.To]
                    && !(request.Faults.CommunicationLost && layout.IsTie(branch))
            )
            .ToArray();
        foreach (var line in layout.FaultedBranches(request.Faults, errors))
        {
            conducts[line] = false;
        }

        foreach (var (index, unit) in units.Index().Where(unit => unit.Item.Rating.CanForm() && !dark[unit.Item.Node]))
        {
            if (!layout.islands.Exists(island => island.Nodes.Contains(unit.Node)))
            {
                layout.TryStart(index, conducts);
            }
        }

        return layout;
    }

    /// <summary>How many borders lie between a part and the generator that holds its voltage.</summary>
    public int DepthOf(int part) =>
        borders.Find(border => border.Lower == part) is { } above ? 1 + DepthOf(above.Upper) : 0;

    private static string[] Assign(PickupRequest request, RadialNetwork radial, NameIndex buses, InputErrors errors)
    {
        NameIndex.RefuseRepeats(request.Microgrids.Select(microgrid => microgrid.Name), "$.microgrids", errors);
        var roots = new Dictionary<int, string>();
        foreach (var (index, microgrid) in request.Microgrids.Index())
        {
            if (
                buses.Find(microgrid.Root, $"$.microgrids[{index}].root", errors) is { } node
                && !roots.TryAdd(node, microgrid.Name)
            )
            {
                errors.Add(
                    $"$.microgrids[{index}].root",
                    $"This bus is the root of '{Excerpt.Of(roots[node])}' already."
                );
            }
        }

        return radial.NearestAbove(roots, roots.Count == 0 ? "all" : "(rest)");
    }

    private bool IsTie(Branch branch) => MicrogridOf[branch.From] != MicrogridOf[branch.To];

    private IEnumerable<int> FaultedBranches(PickupFaults faults, InputErrors errors)
    {
        var lines = new NameIndex("line", [.. radial.Lines.Select(line => line.Name)]);
        return faults
            .Lines.Select(
                (name, index) =>
                    lines.Find(name, $"$.faults.lines[{index}]", errors) is { } line ? radial.Lines[line].Branch : null
            )
            .OfType<int>();
    }

    // A tie between microgrids can be opened at both ends, whether or not the feeder file has a switch there.
    private bool[] DarkNodes(PickupFaults faults, DeadGrid dead, InputErrors errors)
    {
        var zones = new Zones(
            radial,
            [.. radial.Branches.SelectMany(branch => new[] { IsTie(branch), IsTie(branch) })]
        );
        var faulted = FaultedBranches(faults, errors).Select(branch => zones.OfBranch[branch]).ToHashSet();
        var names = new NameIndex("microgrid", Microgrids);
        var failed = faults
            .Controllers.Select((name, index) => names.Find(name, $"$.faults.controllers[{index}]", errors))
            .OfType<int>()
            .Select(microgrid => Microgrids[microgrid])
            .ToHashSet();
        return
        [
            .. zones.OfNode.Select(
                (zone, node) =>
                    faulted.Contains(zone) || failed.Contains(MicrogridOf[node]) || dead.Holds(radial.Nodes[node].Bus)
            ),
        ];
    }

    private void TryStart(int former, bool[] conducts)
    {
        var start = units[former].Node;
        List<(int Node, int? Branch, int Before)> walk = [(start, null, 0)];
        for (var at = 0; at < walk.Count; at++)
        {
            var (node, arrivedBy, _) = walk[at];
            walk.AddRange(
                radial
                    .BranchesAt[node]
                    .Where(branch => conducts[branch] && branch != arrivedBy)
                    .Select(branch => (radial.Branches[branch].Other(node), (int?)branch, at))
            );
        }

        if (!walk.TrueForAll(step => radial.Nodes[start].Phases.HasFlag(radial.Nodes[step.Node].Phases)))
        {
            return;
        }

        // In a tree, what a microgrid has of an island is connected.
        var pieces = walk.GroupBy(step => MicrogridOf[step.Node]).ToList();
        foreach (var (index, piece) in pieces.Index().Skip(1))
        {
            var above = walk[piece.First().Before].Node;
            borders.Add(
                new Border(
                    parts.Count + pieces.FindIndex(other => other.Key == MicrogridOf[above]),
                    parts.Count + index,
                    piece.First().Branch!.Value,
                    above
                )
            );
        }

        parts.AddRange(pieces.Select(piece => AreaOf(piece.Key, piece)));
        islands.Add(AreaOf(string.Join(" + ", pieces.Select(piece => piece.Key)), walk));

        Area AreaOf(string name, IEnumerable<(int Node, int? Branch, int Before)> steps)
        {
            var nodes = steps.Select(step => step.Node).ToHashSet();
            return new Area(
                name,
                islands.Count,
                [.. nodes.Order()],
                [.. steps.Select(step => step.Branch).OfType<int>()],
                [
                    .. Enumerable
                        .Range(0, radial.Loads.Length)
                        .Where(load => radial.Loads[load].Kw > 0 && nodes.Contains(radial.Loads[load].Node)),
                ],
                [.. Enumerable.Range(0, units.Count).Where(unit => nodes.Contains(units[unit].Node))],
                nodes.Contains(start) ? former : null
            );
        }
    }
}
