using Stormline.Inputs;
using Stormline.Studies.Pickup;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Pickup;

public sealed class OtherFeederPickupTests
{
    private const string Request = """
        { "kind": "pickup", "strategies": ["centralized"], "scenarios": { "count": 300, "fresh": 500 } }
        """;

    // A few loads make up each step, and the cold load of 634a would overload its transformer.
    private const string Ieee13 = """
        {
          "feeder": "ieee13/IEEE13Nodeckt.dss", "frequencyResponse": 0.3,
          "generators": [{ "name": "g1", "bus": "632", "kw": 1000 }, { "name": "g2", "bus": "675", "kw": 800 }]
        }
        """;

    // The lines are long, so the voltages need the regulators. The load S890 is larger than a step.
    private const string Ieee34 = """
        { "feeder": "ieee34/ieee34Mod1.dss", "generators": [{ "name": "g1", "bus": "800", "kw": 2500 }] }
        """;

    [Theory]
    [InlineData(Ieee13, "634a")]
    [InlineData(Ieee34, "S890")]
    public void APlanIsProvenWithinTheGapAndHoldsInTheAcPowerFlow(string overrides, string staysOff)
    {
        var plan = (
            (PickupResult)StudyDriver.Run(PickupStudy.Load(ToyBlackout.With(Request, overrides), Files())).Result
        ).Strategies[Strategy.Centralized];

        Assert.True(plan.Feasible);
        Assert.InRange(plan.Gap!.Value, 0, 0.01);
        Assert.DoesNotContain(staysOff, plan.Steps.SelectMany(step => step.PickedUp), StringComparer.OrdinalIgnoreCase);
        Assert.InRange(plan.RiskIndex.Max(), 0, 0.1);
        Assert.InRange(plan.VoltageErrorPu!.Value, 0, 0.018);
    }

    [Fact]
    public void NoPhaseKeepsASpeckOfPowerThatWouldSpoilTheSolversScaling()
    {
        var network = PickupCase.Read(ToyBlackout.With(Request, Ieee34), Files()).Network;

        var powers = network
            .LoadKva.Concat(network.Capacitors.Select(bank => bank.Kva))
            .SelectMany(kva => kva)
            .SelectMany(kva => new[] { kva.Real, kva.Imaginary });
        Assert.DoesNotContain(powers, power => Math.Abs(power) is > 0 and < 1e-9);
    }

    private static DiskFiles Files() => new(TestPaths.Shared("data/feeders"));
}
