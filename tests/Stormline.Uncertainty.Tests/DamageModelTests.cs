using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Stormline.Uncertainty.Hurricanes;
using Stormline.Uncertainty.Poles;

namespace Stormline.Uncertainty.Tests;

public sealed class DamageModelTests
{
    private const int ManyPoles = 40_000;

    private static IReadOnlyList<LineDamage> Treeless(
        IFragility[] types,
        int poles,
        WindHistory wind,
        IFragility? wires = null,
        int seed = 0
    ) =>
        new DamageModel(new(), wires, new()).Draw(
            new OverheadLine(poles, 150, poles * 150, Trees: 0, types),
            wind,
            severity: 1,
            QuickRandom.For(seed, "line")
        );

    private static FragilityCurve Exactly(double mph) => new() { MedianMph = mph, Dispersion = 0 };

    [Fact]
    public void TheShareOfPolesDownFollowsTheirFibreStrength()
    {
        var pole = new WoodPole(new PoleSize(33.5, 21), new PoleConstruction());
        var gustMph = pole.FailureGustMph(0, 150) * Math.Sqrt(6400.0 / 8000);

        var damage = Treeless([pole], ManyPoles, new WindHistory([gustMph], 0));

        Assert.Equal(Normal.CDF(8000, 1600, 6400), (double)damage.Single().PolesDown / ManyPoles, 0.006);
    }

    [Fact]
    public void TheShareOfPolesDownFollowsAGivenCurve()
    {
        var damage = Treeless([new FragilityCurve { MedianMph = 130 }], ManyPoles, new WindHistory([110], 0));

        Assert.Equal(LogNormal.CDF(Math.Log(130), 0.2, 110), (double)damage.Single().PolesDown / ManyPoles, 0.006);
    }

    [Fact]
    public void EachHourHasItsOwnGust()
    {
        var damage = Treeless([Exactly(115)], ManyPoles, new WindHistory([100, 20, 100], 0.15));

        Assert.Equal(1 - Math.Pow(Normal.CDF(100, 15, 115), 2), (double)damage.Single().PolesDown / ManyPoles, 0.008);
    }

    [Fact]
    public void ALineFailsInTheFirstHourThatBreaksAPole()
    {
        var damage = Treeless([Exactly(100), Exactly(130), Exactly(150)], 3, new([60, 105, 90, 140, 140], 0));

        Assert.Equal([(0, 1, 3), (1, 3, 3)], damage.Select(line => (line.PoleType, line.FailedHour, line.PolesDown)));
    }

    [Fact]
    public void FallenWiresFailEveryPoleTypeAndCostNoPole()
    {
        var damage = Treeless([Exactly(100), Exactly(500)], 2, new WindHistory([60, 90, 120], 0), wires: Exactly(80));

        Assert.Equal([(1, 2), (1, 0)], damage.Select(line => (line.FailedHour, line.PolesDown)));
        Assert.Equal(damage[0].RepairHours / 2, damage[1].RepairHours, 1e-9);
    }

    [Theory]
    [InlineData(1.0, 1.0)]
    [InlineData(0.4, 1.3)]
    public void TreesFollowTheirCurveWhateverThePole(double reach, double severity)
    {
        var trees = new TreeFalls
        {
            MedianMph = 200,
            Dispersion = 0.5,
            PoleShare = 0.25,
        };
        var line = new OverheadLine(ManyPoles, 150, ManyPoles * 150, reach, [Exactly(500), Exactly(900)]);

        var damage = new DamageModel(trees, null, new()).Draw(line, new([0, 120, 90], 0), severity, new(1));

        var share = reach * LogNormal.CDF(Math.Log(200), 0.5, 120 * severity);
        Assert.Equal(share, (double)damage[0].SpansDown / ManyPoles, 0.006);
        Assert.Equal(share / 4, (double)damage[0].PolesDown / ManyPoles, 0.003);
        Assert.Equal(damage[0] with { PoleType = 1, FailedHour = 1 }, damage[1]);
    }

    [Theory]
    [InlineData(10, 183, 0.20)]
    [InlineData(50, 165, 0.26)]
    [InlineData(62.5, 145.5, 0.33)]
    [InlineData(75, 126, 0.40)]
    [InlineData(120, 126, 0.40)]
    public void AClassOnePoleAgesAsPublished(double years, double medianMph, double dispersion)
    {
        var pole = AgedPole.Of(new FragilityCurve { MedianMph = 183 }, years);

        var damage = Treeless([pole], ManyPoles, new WindHistory([120], 0));

        Assert.Equal(
            LogNormal.CDF(Math.Log(medianMph), dispersion, 120),
            (double)damage.Single().PolesDown / ManyPoles,
            0.008
        );
    }

    [Fact]
    public void RepairIsThePolesDownTimesOneWeibullDraw()
    {
        var hoursPerPole = Enumerable
            .Range(0, 10_000)
            .Select(n => Treeless([Exactly(50)], 5, new WindHistory([100], 0), seed: n).Single().RepairHours / 5)
            .Select(hours => hours * 4 / new RepairOptions().ScaleHours)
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
