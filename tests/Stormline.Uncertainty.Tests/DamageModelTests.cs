using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Stormline.Uncertainty.Hurricanes;
using Stormline.Uncertainty.Poles;

namespace Stormline.Uncertainty.Tests;

public sealed class DamageModelTests
{
    private const int ManyPoles = 40_000;

    private static Random Stream(int scenario = 0) => new RandomStreams(1, 0, scenario).For("line");

    private static FragilityCurve Exactly(double mph) => new() { MedianMph = mph, Dispersion = 0 };

    [Fact]
    public void TheShareOfPolesDownFollowsTheirFibreStrength()
    {
        var pole = new WoodPole(new PoleSize(33.5, 21), new PoleConstruction());
        var gustMph = pole.FailureGustMph(0, 150) * Math.Sqrt(6400.0 / 8000);

        var damage = new DamageModel([pole], null, new()).Draw(ManyPoles, 150, new WindHistory([gustMph], 0), Stream());

        Assert.Equal(Normal.CDF(8000, 1600, 6400), (double)damage.Single().PolesDown / ManyPoles, 0.006);
    }

    [Fact]
    public void TheShareOfPolesDownFollowsAGivenCurve()
    {
        var model = new DamageModel([new FragilityCurve { MedianMph = 130 }], null, new());

        var damage = model.Draw(ManyPoles, 150, new WindHistory([110], 0), Stream());

        Assert.Equal(LogNormal.CDF(Math.Log(130), 0.2, 110), (double)damage.Single().PolesDown / ManyPoles, 0.006);
    }

    [Fact]
    public void EachHourHasItsOwnGust()
    {
        var damage = new DamageModel([Exactly(115)], null, new()).Draw(
            ManyPoles,
            150,
            new WindHistory([100, 20, 100], 0.15),
            Stream()
        );

        Assert.Equal(1 - Math.Pow(Normal.CDF(100, 15, 115), 2), (double)damage.Single().PolesDown / ManyPoles, 0.008);
    }

    [Fact]
    public void ALineFailsInTheFirstHourThatBreaksAPole()
    {
        var model = new DamageModel([Exactly(100), Exactly(130), Exactly(150)], null, new());

        var damage = model.Draw(3, 150, new WindHistory([60, 105, 90, 140, 140], 0), Stream());

        Assert.Equal([(0, 1, 3), (1, 3, 3)], damage.Select(line => (line.PoleType, line.FailedHour, line.PolesDown)));
    }

    [Fact]
    public void FallenWiresFailEveryPoleTypeAndCostNoPole()
    {
        var model = new DamageModel([Exactly(100), Exactly(500)], wiresAndTrees: Exactly(80), new());

        var damage = model.Draw(2, 150, new WindHistory([60, 90, 120], 0), Stream());

        Assert.Equal([(1, 2), (1, 0)], damage.Select(line => (line.FailedHour, line.PolesDown)));
        Assert.Equal(damage[0].RepairHours / 2, damage[1].RepairHours, 1e-9);
    }

    [Fact]
    public void RepairIsThePolesDownTimesOneWeibullDraw()
    {
        var model = new DamageModel([Exactly(50)], null, new());

        var hoursPerPole = Enumerable
            .Range(0, 10_000)
            .Select(n => model.Draw(5, 150, new WindHistory([100], 0), Stream(n)).Single().RepairHours / 5)
            .ToList();

        var mean = 4 * SpecialFunctions.Gamma(1.1);
        Assert.Equal(mean, hoursPerPole.Mean(), 0.02);
        Assert.Equal(
            Math.Sqrt((16 * SpecialFunctions.Gamma(1.2)) - (mean * mean)),
            hoursPerPole.StandardDeviation(),
            0.02
        );
    }
}
