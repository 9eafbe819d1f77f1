using MathNet.Numerics.Statistics;
using Stormline.Uncertainty.Copulas;

namespace Stormline.Uncertainty.Tests;

public sealed class CopulaTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void DrawsHaveTheGivenSpreadAndCorrelationAndStayInRange(double correlation)
    {
        var (copula, random) = (new GaussianCopula(correlation), new RandomStreams(1, 0, 0).For("test"));
        PowerForecast[] forecasts = [new(100, 0.05), new(40, 0.15), new(10, 1, Most: 12)];

        var draws = Enumerable.Range(0, 20_000).Select(_ => copula.Draw(forecasts, random)).ToList();

        Assert.Equal(100, draws.Average(draw => draw[0]), 0.15);
        Assert.Equal(6, draws.Select(draw => draw[1]).StandardDeviation(), 0.15);
        Assert.Equal(
            correlation,
            Correlation.Pearson(draws.Select(draw => draw[0]), draws.Select(draw => draw[1])),
            0.025
        );
        Assert.Equal((0, 12), (draws.Min(draw => draw[2]), draws.Max(draw => draw[2])));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    [InlineData(5000)]
    public void ReductionKeepsEveryScenarioAndTheWorstTenthApart(int count)
    {
        var random = new RandomStreams(2, 0, 0).For("test");
        var losses = Enumerable.Range(0, 1000).Select(_ => random.NextNormal()).ToList();

        var groups = TailReduction.Groups(losses, count, alpha: 0.9);

        var reduced = groups.SelectMany(group =>
            Enumerable.Repeat(group.Average(scenario => losses[scenario]), group.Length)
        );
        Assert.Equal(Math.Min(count, 1000), groups.Count);
        Assert.Equal(Enumerable.Range(0, 1000), groups.SelectMany(group => group).Order());
        Assert.Equal(
            losses.OrderDescending().Take(100).Average(),
            reduced.OrderDescending().Take(100).Average(),
            1e-12
        );
    }
}
