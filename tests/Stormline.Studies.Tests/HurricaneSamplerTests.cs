using Stormline.Studies.Storms;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Tests;

public sealed class HurricaneSamplerTests
{
    [Fact]
    public void ItDrawsTheStormsThatAStudyPlansFor()
    {
        var options = new ScenarioOptions
        {
            Site = new Site { Latitude = 31, InlandKm = 20 },
        };
        var damage = FeederDamage.Of([], [], [], new PoleOptions(), options.Repair);
        var study = new StormSampler(options, forecast: null, damage);

        var storms = new HurricaneSampler(seed: 7) { Latitude = 31, InlandKm = 20 }.Sample(5);

        Assert.Equal(
            Enumerable.Range(0, 5).Select(number => study.Draw(new RandomStreams(7, 0, number)).Storm!.PeakGustMph),
            storms.Select(storm => storm.PeakGustMph)
        );
    }

    [Fact]
    public void ASiteOutOfRangeIsRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new HurricaneSampler(1) { Latitude = 80 });
}
