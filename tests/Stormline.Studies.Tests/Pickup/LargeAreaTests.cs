using Stormline.Studies.Pickup;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Search;

namespace Stormline.Studies.Tests.Pickup;

public sealed class LargeAreaTests
{
    // Idle buses change nothing, but make each microgrid large enough for its flow to be swept.
    private static readonly string IdleBuses = string.Concat(
        from bus in "bd"
        from number in Enumerable.Range(0, 201)
        select $"New Line.{bus}{number} bus1={bus} bus2={bus}{number} linecode=wire length=0.01 units=mi\n"
    );

    [Theory]
    [InlineData("Line.bc.length=40\nLine.ab.length=25\n")]
    [InlineData("Line.bc.normamps=12\n")]
    public void ASweptFlowHasTheOptimumOfOneWithVariables(string weakness)
    {
        const string FromTheFarEnd = """
            { "generators": [{ "name": "g", "bus": "d", "kw": 1500 }], "wind": [], "admm": { "maxIterations": 9 } }
            """;
        var sound = ToyBlackout.Run(FromTheFarEnd).Objective!.Value;
        var small = ToyBlackout.Run(FromTheFarEnd, ToyBlackout.Feeder + weakness);

        var large = ToyBlackout.Run(FromTheFarEnd, ToyBlackout.Feeder + weakness + IdleBuses);

        Assert.InRange(small.Objective!.Value, 1, 0.99 * sound);
        Assert.Equal(small.Objective.Value, large.Objective!.Value, 1e-3);
        Assert.Equal(small.Bound!.Value, large.Bound!.Value, 1e-3);
        Assert.All(large.Strategies.Values, plan => Assert.True(plan is { Feasible: true, Objective: > 0 }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void TheRoughBoundIsAboveTheOptimumAndNotFar(int seed)
    {
        var (overrides, feeder) = RandomBlackout.Of(seed);
        overrides = overrides.Insert(1, """ "strategies": ["centralized"], """);
        var study = ToyBlackout.Read(overrides, feeder);

        var bound = RoughBound.Of(study, new Outcomes(study).For(Strategy.Centralized), study.Layout.Islands.Single());

        Assert.InRange(ToyBlackout.Run(overrides, feeder).Objective!.Value, 0.5 * bound, bound);
    }
}
