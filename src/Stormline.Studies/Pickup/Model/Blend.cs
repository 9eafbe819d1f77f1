using Stormline.Optimization;

namespace Stormline.Studies.Pickup.Model;

/// <summary>Some scenarios of a sample, with weights that sum to 1.</summary>
internal sealed class Blend(IEnumerable<(int Scenario, double Weight)> weights)
{
    private readonly (int Scenario, double Weight)[] weights = [.. weights];

    /// <summary>
    /// The worst of some equally likely values, whose mean is their CVaR. For other values it is at most their CVaR.
    /// </summary>
    public static Blend Tail(double[] byScenario, double alpha)
    {
        var probabilities = Array.ConvertAll(byScenario, _ => 1.0 / byScenario.Length);
        return new(Risk.TailWeights(byScenario, probabilities, alpha).Index().Where(each => each.Item > 0));
    }

    public double MeanOf(double[] byScenario)
    {
        var mean = 0.0;
        foreach (var (scenario, weight) in weights)
        {
            mean += weight * byScenario[scenario];
        }

        return mean;
    }
}
