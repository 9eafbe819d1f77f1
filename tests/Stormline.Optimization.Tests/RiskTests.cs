namespace Stormline.Optimization.Tests;

public class RiskTests
{
    private static readonly double[] Costs = [10, 40, 20, 100];
    private static readonly double[] Probabilities = [0.4, 0.2, 0.3, 0.1];

    [Theory]
    [InlineData(0, 28, 10)]
    [InlineData(0.7, 60, 20)]
    [InlineData(0.8, 70, 40)]
    [InlineData(0.95, 100, 100)]
    public void CvarIsTheMeanOfTheTail(double alpha, double cvar, double valueAtRisk)
    {
        Assert.Equal(cvar, Risk.Cvar(Costs, Probabilities, alpha), 1e-9);
        Assert.Equal(valueAtRisk, Risk.ValueAtRisk(Costs, Probabilities, alpha));
    }

    [Fact]
    public void RepairedWeightsNeverGiveMoreThanTheCvar()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var weights = Risk.NearestWeights([.. Costs.Select(_ => random.NextDouble() - 0.3)], Probabilities, 0.8);

            Assert.Equal(1, weights.Sum(), 1e-9);
            Assert.InRange(weights.Zip(Costs, (weight, cost) => weight * cost).Sum(), 10, 70 + 1e-9);
        }
    }
}
