using Stormline.Studies.Pickup;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Tests.Pickup;

public sealed class PickupOptimumTests
{
    private const int Steps = 3;
    private static readonly double[] LoadKw = [70, 55, 30, 90, 45];
    private static readonly double[] Worth = [1.5, 1, 1, 1, 1.5];
    private static readonly double[] WindKw = [12, 18, 15];

    [Theory]
    [InlineData(1, 0.16, 400)]
    [InlineData(2, 0.12, 400)]
    [InlineData(3, 0.2, 400)]
    [InlineData(4, 0.3, 45)]
    public void WholeIslandPlansMatchEnumerationAndNegotiatedOnesComeNear(int seed, double response, double rampKw)
    {
        var overrides = FormattableString.Invariant(
            $$"""
            { "seed": {{seed}}, "frequencyResponse": {{response}}, "generators": [
              { "name": "g1", "bus": "a", "kw": 400, "rampKw": {{rampKw}} },
              { "name": "g2", "bus": "d", "kw": 400, "rampKw": {{rampKw}} }] }
            """
        );
        var outcomes = new Outcomes(ToyBlackout.Read(overrides));

        var result = ToyBlackout.Run(overrides);

        var best = Enumerate(outcomes.For(Strategy.Centralized), 800 * response, 2 * rampKw);
        Assert.Equal(
            Enumerate(outcomes.Expected, 800 * response, 2 * rampKw),
            result.Strategies[Strategy.Unlimited].Objective,
            1e-4
        );
        Assert.Equal(best, result.Objective!.Value, 1e-4);
        Assert.Equal(best, result.Bound!.Value, 1e-3);
        Assert.InRange(result.Strategies[Strategy.Distributed].Objective, 0.95 * best, best + 1e-4);
        Assert.All(result.Strategies.Values, plan => Assert.True(plan.Feasible));
        Assert.Equal(best, result.Iterations[^1].Objective!.Value, 1e-4);
        Assert.Equal(best, result.Iterations[^1].Bound!.Value, 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void MicrogridsWithAFewLargeLoadsNegotiateNearlyTheOptimum(int seed)
    {
        var (overrides, feeder) = RandomBlackout.Of(seed);

        var plans = ToyBlackout.Run(overrides, feeder).Strategies;

        var bound = plans[Strategy.Centralized].Bound!.Value;
        Assert.InRange(plans[Strategy.Distributed].Objective, 0.95 * bound, bound + 1e-4);
        Assert.All(plans.Values, plan => Assert.True(plan.Feasible));
    }

    [Fact]
    public void ABatteryWidensTheStepOnlyIfItHoldsEnergy()
    {
        static double Allowance(string soc) =>
            ToyBlackout
                .Run(
                    $$"""
                    { "steps": 1, "strategies": ["centralized"],
                      "storage": [{ "name": "b", "bus": "b", "kw": 200, "kwh": 100, "soc": {{soc}} }] }
                    """
                )
                .Strategies[Strategy.Centralized]
                .Steps[0]
                .AllowanceKw;

        Assert.Equal(0.16 * 1000, Allowance("0.5"), 1e-9);
        Assert.Equal(0.16 * 800, Allowance("0"), 1e-9);
    }

    [Fact]
    public void ALineRatingKeepsALoadOff()
    {
        // 7 A carry about 50 kVA: the farm's cold load does not fit, though the undamaged feeder's 46 kVA do.
        var result = ToyBlackout.Run(
            """{ "generators": [{ "name": "g1", "bus": "a", "kw": 2000 }] }""",
            ToyBlackout.Feeder + "Line.cd.normamps=7\n"
        );

        Assert.All(result.Strategies.Values, plan => Assert.Equal(245, plan.Steps[^1].RestoredKw, 1e-9));
        Assert.Contains("The centralized plan does not get to these loads: farm.", result.Warnings);
    }

    [Fact]
    public void ARegulatorLiftsAVoltageThatWouldBeTooLow()
    {
        var feeder = ToyBlackout.Feeder.Replace(
            "Set VoltageBases",
            """
            New Transformer.reg phases=3 buses=[d r] kvs=[4.16 4.16] kvas=[2000 2000] xhl=0.01 %loadloss=0.001
            New RegControl.creg transformer=reg winding=2 vreg=120 ptratio=20
            New Line.long bus1=r bus2=e linecode=wire length=8 units=mi
            New Load.mill bus1=e kv=4.16 kw=200 kvar=100
            Set VoltageBases
            """,
            StringComparison.Ordinal
        );

        var result = ToyBlackout.Run("""{ "generators": [{ "name": "g1", "bus": "a", "kw": 5000 }] }""", feeder);

        Assert.Equal(3, result.Strategies.Count);
        Assert.All(result.Strategies.Values, plan =>
        {
            Assert.True(plan.Feasible);
            Assert.Equal(1, plan.RestoredShare[0], 1e-9);
            Assert.InRange(plan.Steps[0].Taps["creg"], 2, 8);
            Assert.InRange(plan.Steps[0].Ac!.LowestPu, 0.94, 0.97);
        });
    }

    // Tries every step, or none, for each load. The lines are short, so the network limits nothing.
    private static double Enumerate(Sample sample, double allowanceKw, double rampKw)
    {
        var best = double.NegativeInfinity;
        for (var code = 0; code < Math.Pow(Steps + 1, LoadKw.Length); code++)
        {
            var first = LoadKw.Select((_, load) => (code >> (2 * load)) & 3).ToArray();
            double Level(int load, int step) =>
                step < first[load] ? 0
                : step == first[load] ? 1.2
                : 1;
            double NetKw(int scenario, int step) =>
                step < 0
                    ? 0
                    : first.Select((_, load) => Level(load, step) * sample.LoadKw(load, step)[scenario]).Sum()
                        - sample.UnitKw(2, step)[scenario];
            double GeneratedKw(int step) =>
                step < 0 ? 0 : LoadKw.Select((kw, load) => kw * Level(load, step)).Sum() - WindKw[step];

            var steps = Enumerable.Range(0, Steps).ToList();
            var value =
                0.25
                * (
                    LoadKw.Select((kw, load) => kw * Worth[load] * (Steps - first[load])).Sum()
                    - (0.1 * steps.Sum(GeneratedKw))
                );
            if (
                value > best
                && steps.TrueForAll(step =>
                    GeneratedKw(step) >= 0
                    && Math.Abs(GeneratedKw(step) - GeneratedKw(step - 1)) <= rampKw
                    && Enumerable
                        .Range(0, sample.Count)
                        .Select(scenario => NetKw(scenario, step) - NetKw(scenario, step - 1))
                        .OrderDescending()
                        .Take(Math.Max(1, sample.Count / 10))
                        .Average() <= allowanceKw
                )
            )
            {
                best = value;
            }
        }

        return best;
    }
}
