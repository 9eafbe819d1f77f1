using Stormline.Optimization;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Search;

/// <summary>Poles and switches on an <see cref="OutageTree"/>, changed in place.</summary>
internal sealed class TreePlan
{
    private readonly OutageTree tree;
    private readonly int[] poleTypes;
    private readonly bool[] bought;
    private readonly bool[] switches;
    private readonly double[] stormCosts;

    public TreePlan(OutageTree tree, Investment start)
    {
        (this.tree, poleTypes, bought) = (tree, [.. start.PoleTypes], [.. start.Switches]);
        switches = [.. bought.Select((isBought, end) => isBought || tree.Network.HasSwitch(BranchEnd.At(end)))];
        Layers =
        [
            .. tree.ShedPerHour.SelectMany(shed => new[] { shed, shed }, (_, shed) =>
                new OutageLayer(tree, shed, switches)
            ),
        ];
        stormCosts = new double[tree.Probabilities.Length];
        foreach (var (line, type) in poleTypes.Index())
        {
            Stand(line, type);
            foreach (var hit in tree.HitsOn(line, type))
            {
                stormCosts[hit.Storm] += hit.RepairCost;
            }
        }

        foreach (var (index, layer) in Layers.Index())
        {
            stormCosts[index / 2] += layer.Recount();
        }

        Price = tree.Space.PriceOf(Snapshot());
    }

    /// <summary>Two for each storm.</summary>
    public OutageLayer[] Layers { get; }

    /// <summary>The investment, in dollars.</summary>
    public double Price { get; private set; }

    /// <summary>In dollars a year.</summary>
    public double Objective => (Price / tree.Space.Request.LifetimeYears) + Weighted(TailWeights());

    /// <summary>By storm, what a dollar of its cost adds to the objective.</summary>
    public double[] TailWeights() =>
        Array.ConvertAll(
            [.. Risk.TailWeights(stormCosts, tree.Probabilities, tree.Space.Request.Risk.Alpha)],
            weight => weight * tree.Space.Request.StormsPerYear
        );

    public double Weighted(double[] weights)
    {
        var sum = 0.0;
        for (var storm = 0; storm < weights.Length; storm++)
        {
            sum += weights[storm] * stormCosts[storm];
        }

        return sum;
    }

    public int PoleTypeOf(int line) => poleTypes[line];

    public bool HasSwitch(BranchEnd end) => switches[end.Index];

    public Investment Snapshot() => new([.. poleTypes], [.. bought], []);

    public void SetPoleType(int line, int type)
    {
        var (before, after, node) = (tree.HitsOn(line, poleTypes[line]), tree.HitsOn(line, type), tree.NodeOf(line));
        Price += tree.Space.HardeningPrice(line, type) - tree.Space.HardeningPrice(line, poleTypes[line]);
        poleTypes[line] = type;
        foreach (var hit in before)
        {
            stormCosts[hit.Storm] -= hit.RepairCost;
            Layers[2 * hit.Storm].Own[node] = Layers[(2 * hit.Storm) + 1].Own[node] = 0;
        }

        foreach (var hit in after)
        {
            stormCosts[hit.Storm] += hit.RepairCost;
        }

        if (node == 0)
        {
            return;
        }

        foreach (var beside in tree.Network.Branches[node - 1].Lines)
        {
            Stand(beside, poleTypes[beside]);
        }

        foreach (var hit in before.Concat(after))
        {
            stormCosts[hit.Storm] += Layers[2 * hit.Storm].Follow(node) + Layers[(2 * hit.Storm) + 1].Follow(node);
        }
    }

    /// <summary>Buys or sells a switch, if that saves more than <paramref name="least"/> in storms.</summary>
    /// <param name="least">Below 0 for a sale, which can only add to the cost.</param>
    public bool TryToggle(BranchEnd end, double[] weights, double least)
    {
        var (node, isSale) = (end.Branch + 1, bought[end.Index]);
        var (saved, followed) = (0.0, 0);
        switches[end.Index] = !isSale;
        for (; followed < Layers.Length && (!isSale || saved > least); followed++)
        {
            saved -= weights[followed / 2] * Follow(followed, node);
        }

        if (saved > least)
        {
            bought[end.Index] = !isSale;
            Price += isSale ? -tree.Space.SwitchPrice(end) : tree.Space.SwitchPrice(end);
            return true;
        }

        switches[end.Index] = isSale;
        for (var layer = 0; layer < followed; layer++)
        {
            Follow(layer, node);
        }

        return false;
    }

    // A switch changes nothing where there is no fault at or below it.
    private double Follow(int index, int node)
    {
        var layer = Layers[index];
        var change = layer.Own[node] + layer.FromBelow[node] > 0 ? layer.Follow(node) : 0;
        stormCosts[index / 2] += change;
        return change;
    }

    private void Stand(int line, int type)
    {
        var node = tree.NodeOf(line);
        foreach (var hit in node > 0 ? tree.HitsOn(line, type) : [])
        {
            var (before, after) = (Layers[2 * hit.Storm].Own, Layers[(2 * hit.Storm) + 1].Own);
            before[node] = Math.Max(before[node], hit.HoursBefore);
            after[node] = Math.Max(after[node], hit.HoursAfter);
        }
    }
}
