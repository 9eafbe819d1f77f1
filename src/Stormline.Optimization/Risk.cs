namespace Stormline.Optimization;

/// <summary>Conditional value at risk of a discrete cost. At <c>alpha</c> 0 it is the expectation.</summary>
internal static class Risk
{
    /// <summary>The mean of the worst <c>1 - alpha</c> of outcomes.</summary>
    public static double Cvar(IReadOnlyList<double> costs, IReadOnlyList<double> probabilities, double alpha) =>
        TailWeights(costs, probabilities, alpha).Select((weight, outcome) => weight * costs[outcome]).Sum();

    /// <summary>The least cost that is not passed with probability <c>alpha</c>.</summary>
    public static double ValueAtRisk(IReadOnlyList<double> costs, IReadOnlyList<double> probabilities, double alpha)
    {
        var order = Enumerable.Range(0, costs.Count).Where(i => probabilities[i] > 0).OrderBy(i => costs[i]).ToList();
        var reached = 0.0;
        foreach (var outcome in order)
        {
            reached += probabilities[outcome];
            if (reached >= alpha - 1e-9)
            {
                return costs[outcome];
            }
        }

        return costs[order[^1]];
    }

    /// <summary>
    /// The weights, each at most <c>p / (1 - alpha)</c> and summing to 1, that give the highest mean.
    /// </summary>
    public static double[] TailWeights(IReadOnlyList<double> costs, IReadOnlyList<double> probabilities, double alpha)
    {
        if (alpha == 0)
        {
            return [.. probabilities];
        }

        var weights = new double[costs.Count];
        var left = 1.0;
        foreach (var outcome in Enumerable.Range(0, costs.Count).OrderByDescending(i => costs[i]))
        {
            weights[outcome] = Math.Min(left, probabilities[outcome] / (1 - alpha));
            left -= weights[outcome];
        }

        return weights;
    }

    /// <summary>Valid weights near the given ones. Under any valid weights, the mean is at most the CVaR.</summary>
    public static double[] NearestWeights(
        IReadOnlyList<double> weights,
        IReadOnlyList<double> probabilities,
        double alpha
    )
    {
        var clamped = weights
            .Zip(probabilities, (weight, probability) =>
                weight < 1e-10 ? 0 : Math.Min(weight, probability / (1 - alpha))
            )
            .ToList();
        var missing = 1 - clamped.Sum();
        var room =
            missing < 0
                ? clamped
                : [.. clamped.Zip(probabilities, (weight, probability) => (probability / (1 - alpha)) - weight)];
        var total = room.Sum();
        return alpha == 0 ? [.. probabilities]
            : Math.Abs(missing) < 1e-12 ? [.. clamped]
            : [.. clamped.Zip(room, (weight, free) => weight + (missing * free / total))];
    }
}
