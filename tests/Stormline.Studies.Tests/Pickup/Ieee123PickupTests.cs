using Stormline.Inputs;
using Stormline.Studies.Pickup;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Pickup;

public sealed class Ieee123PickupTests
{
    [Fact]
    public void LimitedPlansKeepTheRiskAndTheDistributedOneIsNearlyAsGood()
    {
        var plans = Run("{}").Strategies;

        var (centralized, distributed) = (plans[Strategy.Centralized], plans[Strategy.Distributed]);
        Assert.InRange(centralized.RiskIndex.Concat(distributed.RiskIndex).Max(), 0.005, 0.1);
        Assert.InRange(plans[Strategy.Unlimited].RiskIndex.Max(), 0.2, 0.6);
        Assert.InRange(centralized.Gap!.Value, 0, 0.01);
        Assert.InRange(distributed.Objective, 0.98 * centralized.Objective, centralized.Bound!.Value);
        Assert.All(plans.Values, plan =>
            Assert.True(
                plan is { Feasible: true, VoltageErrorPu: <= 0.005 } && plan.Steps.All(step => step.Ac is not null)
            )
        );
    }

    // The shares are those of Shen's Table VII.
    [Theory]
    [InlineData("""{ "lines": ["L114"] }""", 0.795)]
    [InlineData("""{ "controllers": ["mg2"] }""", 0.688)]
    [InlineData("""{ "communicationLost": true }""", 1)]
    public void ThePapersFaultsLeaveAboutThePapersShare(string faults, double share)
    {
        var plan = Run(
            $$"""{ "strategies": ["centralized"], "solve": { "gap": 0.01 }, "faults": {{faults}} }"""
        ).Strategies[Strategy.Centralized];

        Assert.Equal(share, plan.RestoredShare[^1], 0.015);
        Assert.True(plan is { Feasible: true, Gap: <= 0.01 });
    }

    private static PickupResult Run(string overrides)
    {
        var files = new DiskFiles(TestPaths.Shared("studies/ieee123"));
        return (PickupResult)
            StudyDriver
                .Run(PickupStudy.Load(ToyBlackout.With(files.Open("pickup.json", "test").ReadText(), overrides), files))
                .Result;
    }
}
