namespace Stormline.Studies.Pickup.Model;

/// <summary>A node of an <see cref="AreaTree"/>, and the branch that feeds it.</summary>
/// <param name="Parent">Its place in the tree.</param>
/// <param name="Direction">1 where the tree runs the branch's own way, and -1 where it runs against it.</param>
/// <param name="Regulated">The place of the nearest node above it, or itself, that a regulator feeds. Else 0.</param>
internal readonly record struct Twig(int Node, int Parent, int Branch, int Direction, int Regulated);

/// <summary>An area's nodes, outward from where its voltage is set: its own unit, or else its upper border.</summary>
internal sealed class AreaTree
{
    public AreaTree(PickupCase study, Area area)
    {
        var (radial, own) = (study.Radial, area.Branches.ToHashSet());
        var root = area.Former is { } former
            ? study.Units[former].Node
            : study.Layout.Borders.First(each => own.Contains(each.Branch) && !area.Nodes.Contains(each.Node)).Node;
        List<Twig> twigs = [new(root, 0, -1, 0, 0)];
        for (var at = 0; at < twigs.Count; at++)
        {
            var (node, _, arrivedBy, _, regulated) = twigs[at];
            foreach (var index in radial.BranchesAt[node].Where(index => own.Contains(index) && index != arrivedBy))
            {
                var branch = radial.Branches[index];
                var group = study.Network.TapUnitsOn.Contains(index) ? twigs.Count : regulated;
                twigs.Add(new(branch.Other(node), at, index, branch.From == node ? 1 : -1, group));
            }
        }

        Twigs = [.. twigs];
        PlaceOf = twigs.Index().ToDictionary(twig => twig.Item.Node, twig => twig.Index);
    }

    /// <summary>The root first, and each after its parent.</summary>
    public Twig[] Twigs { get; }

    /// <summary>By node.</summary>
    public Dictionary<int, int> PlaceOf { get; }

    /// <summary>The places from this one up to the root, which is left out.</summary>
    public IEnumerable<int> PathFrom(int place)
    {
        for (; place > 0; place = Twigs[place].Parent)
        {
            yield return place;
        }
    }
}
