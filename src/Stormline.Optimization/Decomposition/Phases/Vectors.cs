namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>Arithmetic on plans and prices.</summary>
internal static class Vectors
{
    public static double Dot(this double[] one, double[] other) => one.Zip(other, (left, right) => left * right).Sum();

    public static double DistanceTo(this double[] one, double[] other) =>
        one.Zip(other, (left, right) => Math.Abs(left - right)).Sum();

    /// <summary>The point that lies this share of the way to another.</summary>
    public static double[] Towards(this double[] from, double[] to, double share) =>
        [.. from.Zip(to, (start, end) => start + (share * (end - start)))];

    /// <summary>For each variable, its highest value among the plans less its lowest.</summary>
    public static double[] Spreads(IReadOnlyList<double[]> plans) =>
        [.. plans[0].Select((_, j) => plans.Max(plan => plan[j]) - plans.Min(plan => plan[j]))];

    public static double[] Mean(IReadOnlyList<double[]> plans, IReadOnlyList<double> weights)
    {
        var total = weights.Sum();
        return [.. plans[0].Select((_, j) => plans.Zip(weights, (plan, weight) => weight * plan[j]).Sum() / total)];
    }

    /// <summary>For each variable, the plans' mean distance from their mean.</summary>
    public static double[] Deviations(IReadOnlyList<double[]> plans, IReadOnlyList<double> weights)
    {
        var mean = Mean(plans, weights);
        return Mean(
            [.. plans.Select(plan => plan.Zip(mean, (value, middle) => Math.Abs(value - middle)).ToArray())],
            weights
        );
    }
}
