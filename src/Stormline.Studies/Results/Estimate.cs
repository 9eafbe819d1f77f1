using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Stormline.Optimization;

namespace Stormline.Studies.Results;

/// <summary>An estimate and its 95% confidence interval.</summary>
internal sealed record Estimate(double Objective, double Low, double High)
{
    /// <summary>
    /// Estimates <c>fixedCost + CVaR</c> from two or more independent draws of a cost that is never negative.
    /// </summary>
    public static Estimate OfCvar(double fixedCost, IReadOnlyList<double> costs, double alpha)
    {
        // CVaR is the mean of these, with the value at risk as the threshold. An error in that has no first-order effect.
        var threshold = Risk.ValueAtRisk(costs, [.. costs.Select(_ => 1.0 / costs.Count)], alpha);
        var terms = costs.Select(cost => threshold + (Math.Max(0, cost - threshold) / (1 - alpha))).ToList();
        var (mean, margin) = (terms.Mean(), Margin(terms, 0.975));
        return new Estimate(fixedCost + mean, fixedCost + Math.Max(0, mean - margin), fixedCost + mean + margin);
    }

    /// <summary>How far above the sample's mean the true mean stays with this confidence, by Student's t.</summary>
    public static double Margin(IReadOnlyList<double> sample, double confidence) =>
        StudentT.InvCDF(0, 1, sample.Count - 1, confidence) * sample.StandardDeviation() / Math.Sqrt(sample.Count);
}
