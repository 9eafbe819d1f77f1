using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Stormline.Optimization;

namespace Stormline.Studies.Results;

/// <summary>An estimate and its 95% confidence interval.</summary>
internal sealed record Estimate(double Objective, double Low, double High)
{
    private const double LeastTail = 5;

    /// <summary>How many draws it rests on. Time may allow fewer than were asked for.</summary>
    public int? Draws { get; init; }

    /// <summary>
    /// Estimates <c>fixedCost + CVaR</c> from two or more independent draws of a cost that is never negative.
    /// </summary>
    public static Estimate OfCvar(double fixedCost, IReadOnlyList<double> costs, double alpha)
    {
        // A thinner tail has no spread to measure, so the interval then starts from a lower level. It stays valid:
        // CVaR rises with the level, and is at most the mean of the terms for any threshold.
        var level = Math.Clamp(1 - (LeastTail / costs.Count), 0, alpha);
        var probabilities = costs.Select(_ => 1.0 / costs.Count).ToList();
        var threshold = Risk.ValueAtRisk(costs, probabilities, level);
        var (below, above) = (Terms(level), Terms(alpha));
        return new Estimate(
            fixedCost + Risk.Cvar(costs, probabilities, alpha),
            fixedCost + Math.Max(0, below.Mean() - Margin(below, 0.975)),
            fixedCost + above.Mean() + Margin(above, 0.975)
        )
        {
            Draws = costs.Count,
        };

        // With the value at risk as the threshold, their mean is the CVaR.
        List<double> Terms(double at) =>
            [.. costs.Select(cost => threshold + (Math.Max(0, cost - threshold) / (1 - at)))];
    }

    /// <summary>How far above the sample's mean the true mean stays with this confidence, by Student's t.</summary>
    public static double Margin(IReadOnlyList<double> sample, double confidence) =>
        StudentT.InvCDF(0, 1, sample.Count - 1, confidence) * sample.StandardDeviation() / Math.Sqrt(sample.Count);
}
