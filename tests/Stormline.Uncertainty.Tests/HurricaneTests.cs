using MathNet.Numerics.Statistics;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Tests;

public sealed class HurricaneTests
{
    private static readonly WindOptions Wind = new();

    [Theory]
    [InlineData(30, 37)]
    [InlineData(50, 48)]
    [InlineData(76, 60)]
    public void PeakGradientWindIsWithinATenthOfTheReference(double deficitHpa, double expectedMs)
    {
        var field = new WindField(deficitHpa, SpeedMs: 5, Latitude: 28);
        var highest = Enumerable.Range(-200, 400).Max(km => field.GradientMs(0, km));

        Assert.InRange(highest, 0.9 * expectedMs, 1.1 * expectedMs);
        Assert.Equal(highest, field.PeakGradientMs, 0.1);
    }

    [Fact]
    public void SizeAndShapeFollowVickery()
    {
        var field = new WindField(50, 5, 28);

        Assert.Equal(37.13, field.MaxWindRadiusKm, 0.01);
        Assert.Equal(1.357, field.Shape, 0.001);
    }

    [Fact]
    public void TheRightSideIsStrongerInTheNorthAndTheLeftInTheSouth()
    {
        var (north, south) = (new WindField(50, 5, 28), new WindField(50, 5, -28));

        Assert.Equal(5, north.GradientMs(0, 37) - north.GradientMs(0, -37), 0.5);
        Assert.Equal(north.GradientMs(10, 37), south.GradientMs(10, -37));
    }

    [Theory]
    [InlineData(0, 90)]
    [InlineData(12, 46.94)]
    [InlineData(1000, 26.7)]
    public void WindDecaysInlandAsKaplanAndDeMariaFound(double hours, double expectedKt) =>
        Assert.Equal(expectedKt, Wind.InlandKt(100, hours), 0.01);

    [Fact]
    public void TheHighestGustUnderTheEyewallIsTheGradientWindTimesBothFactors()
    {
        var field = new WindField(76, 5, 28);
        var history = new Hurricane(76, 5, TurnDeg: 0, -field.MaxWindRadiusKm).WindAt(new Site(), Wind);

        Assert.Equal(field.PeakGradientMs * 0.72 * 1.49 / 0.44704, history.PeakGustMph, 0.5);
    }

    [Fact]
    public void AFeederInlandMeetsLessWind()
    {
        var storm = new Hurricane(76, 5, 0, -30);

        Assert.True(
            storm.WindAt(new Site { InlandKm = 150 }, Wind).PeakGustMph
                < 0.75 * storm.WindAt(new Site(), Wind).PeakGustMph
        );
    }

    [Fact]
    public void AStormLastsFromTheFirstStrongWindToTheLastThroughTheEye()
    {
        static double GradientMs(int look, Offset _) => look / 4 is (>= 10 and < 13) or (>= 15 and < 17) ? 30 : 24;

        Assert.Equal(7, new StormWind(GradientMs, 200, WindCells.CentreOnly, Wind).Hours);
    }

    [Fact]
    public void AStormFarAwayHasNoHours() =>
        Assert.Equal(0, new Hurricane(41, 4.4, 0, 700).WindAt(new Site(), Wind).Hours);

    [Fact]
    public void DrawnStormsHaveTheClimatesMediansAndSpreads()
    {
        var storms = Enumerable
            .Range(0, 20_000)
            .Select(n => new Climate().Draw(new RandomStreams(1, 0, n).For("storm")))
            .ToList();

        Assert.Equal(41, storms.Select(storm => storm.DeficitHpa).Median(), 0.6);
        Assert.Equal(0.43, storms.Select(storm => Math.Log(storm.DeficitHpa)).StandardDeviation(), 0.01);
        Assert.Equal(4.4, storms.Select(storm => storm.SpeedMs).Median(), 0.05);
        Assert.Equal(0.27, storms.Select(storm => Math.Log(storm.SpeedMs)).StandardDeviation(), 0.01);
        Assert.Equal(39, storms.Select(storm => storm.TurnDeg).Quantile(0.8413), 1.5);
        Assert.Equal(25, storms.Average(storm => Math.Abs(storm.LandfallOffsetKm)), 0.5);
    }
}
