using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>The plans inside a box, a bound on them, and the multipliers that gave it.</summary>
/// <param name="Radius">Of the trust region around those multipliers.</param>
internal sealed record TreeNode(IReadOnlyList<Restriction> Box, double? Bound, Multipliers Centre, double Radius)
{
    public bool Contains(double[] plan) => Box.All(side => !(plan[side.Variable] < side.Lower - 1e-9) && !(plan[side.Variable] > side.Upper + 1e-9));

    /// <summary>Splits the box on the variable about which the bundles disagree most. None when they all agree.</summary>
    public IReadOnlyList<TreeNode> Branch(Agenda agenda, IReadOnlyList<Column> mix)
    {
        var costs = agenda.FirstStage.UnitCosts();
        var mean = Mean(mix);
        var choice = agenda.FirstStage.Variables.Select((variable, j) =>
        {
            var deviation = mix.Sum(column => column.Share * Math.Abs(column.Plan[j] - mean[j])) / mix.Sum(column => column.Share);
            return (Index: j, variable.IsInteger, Deviation: deviation, Stake: deviation * (Math.Abs(costs[j]) + Centre.Prices.Sum(prices => Math.Abs(prices[j])) + 1e-6));
        }).Where(found => found.Deviation > 1e-7 * Math.Max(1, Math.Abs(mean[found.Index]))).OrderBy(found => (found.IsInteger, found.Stake)).ToList();
        if (choice.Count == 0)
        {
            return [];
        }

        var (index, isInteger, _, _) = choice[^1];
        var split = isInteger ? Math.Min(Math.Floor(mean[index]), mix.Max(column => column.Plan[index]) - 1) : mean[index];
        return [With(new Restriction(index, null, split)), With(new Restriction(index, isInteger ? split + 1 : split, null))];
    }

    public static double[] Mean(IReadOnlyList<Column> mix)
    {
        var total = mix.Sum(column => column.Share);
        return [.. mix[0].Plan.Select((_, j) => mix.Sum(column => column.Share * column.Plan[j]) / total)];
    }

    private TreeNode With(Restriction side) => this with { Box = [.. Box, side] };
}

/// <summary>The nodes of branch and bound, apart from the one being worked on.</summary>
/// <param name="ClosedBound">The least bound of the nodes that are done with.</param>
internal sealed record SearchTree(IReadOnlyList<TreeNode> Open, double? ClosedBound, int Visited)
{
    /// <summary>A bound on all plans outside the node being worked on. Null when there are none.</summary>
    public double? Bound() => Open.Select(node => (double?)(node.Bound ?? Tally.NoBound)).Append(ClosedBound).Min();

    /// <summary>A node with no bound keeps the whole tree from having one.</summary>
    public SearchTree Close(double? bound) => this with { ClosedBound = new[] { ClosedBound, bound ?? Tally.NoBound }.Min() };
}
