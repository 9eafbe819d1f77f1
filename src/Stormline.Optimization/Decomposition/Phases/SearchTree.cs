using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>The plans inside a box, a bound on them, and the multipliers that gave it.</summary>
/// <param name="Radius">Of the trust region around those multipliers.</param>
internal sealed record TreeNode(IReadOnlyList<Restriction> Box, double? Bound, Multipliers Centre, double Radius)
{
    public bool Contains(double[] plan) =>
        Box.All(side => !(plan[side.Variable] < side.Lower - 1e-9) && !(plan[side.Variable] > side.Upper + 1e-9));

    /// <summary>
    /// Splits the box on the variable about which the bundles disagree most. None when they all agree.
    /// </summary>
    public IReadOnlyList<TreeNode> Branch(Agenda agenda, IReadOnlyList<Column> mix)
    {
        var (plans, shares) = (mix.Select(column => column.Plan).ToList(), mix.Select(column => column.Share).ToList());
        var (mean, deviations) = (Vectors.Mean(plans, shares), Vectors.Deviations(plans, shares));
        var disputed = Enumerable
            .Range(0, mean.Length)
            .Where(j => deviations[j] > 1e-7 * Math.Max(1, Math.Abs(mean[j])))
            .ToList();
        if (disputed.Count == 0)
        {
            return [];
        }

        var (variables, costs) = (agenda.FirstStage.Variables, agenda.FirstStage.UnitCosts());
        var chosen = disputed.MaxBy(j => (variables[j].IsInteger, deviations[j] * Stake(j)));
        var isInteger = variables[chosen].IsInteger;
        var split = isInteger ? Math.Min(Math.Floor(mean[chosen]), plans.Max(plan => plan[chosen]) - 1) : mean[chosen];
        return
        [
            With(new Restriction(chosen, null, split)),
            With(new Restriction(chosen, isInteger ? split + 1 : split, null)),
        ];

        double Stake(int j) => Math.Abs(costs[j]) + Centre.Prices.Sum(prices => Math.Abs(prices[j])) + 1e-6;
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
    public SearchTree Close(double? bound) =>
        this with
        {
            ClosedBound = new[] { ClosedBound, bound ?? Tally.NoBound }.Min(),
        };
}
