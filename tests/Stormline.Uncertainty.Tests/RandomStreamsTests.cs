namespace Stormline.Uncertainty.Tests;

public sealed class RandomStreamsTests
{
    // A seed must give the same scenarios on every platform and in every release.
    [Fact]
    public void AStreamNeverChanges() =>
        Assert.Equal(0.76337887849187946, new RandomStreams(1, 0, 0).For("hurricane").NextDouble());

    [Fact]
    public void SeedSampleScenarioAndPurposeEachGiveAnotherStream()
    {
        Random[] streams =
        [
            new RandomStreams(1, 0, 0).For("a"),
            new RandomStreams(2, 0, 0).For("a"),
            new RandomStreams(1, 1, 0).For("a"),
            new RandomStreams(1, 0, 1).For("a"),
            new RandomStreams(1, 0, 0).For("b"),
        ];

        Assert.Distinct(streams.Select(stream => stream.NextDouble()).ToList());
    }

    [Theory]
    [InlineData(0, -4.5)]
    [InlineData(0.975, 1.96)]
    public void NormalDrawsAreFinite(double share, double expected) =>
        Assert.Equal(expected, StandardNormal.Quantile(share), 0.001);
}
