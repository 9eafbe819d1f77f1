using Stormline.Optimization.Progress;

namespace Stormline.Optimization.Tests;

public class StandingTests
{
    [Fact]
    public void TermsOfABoundCountOnlyWhenAllAreFromOneRound()
    {
        var tally = new Tally { BoundParts = 2, BoundOffset = 1 };

        var partial = Standing
            .Start.After(tally, [new(50, []), new(null, [])], 1)
            .After(tally, [new(null, []), new(50, [])], 1);

        Assert.Null(partial.Bound);
        Assert.Equal(8, partial.After(tally, [new(3, []), new(4, [])], 1).Bound);
        Assert.Equal(6, partial.After(tally with { BoundElsewhere = 6 }, [new(3, []), new(4, [])], 1).Bound);
    }

    [Fact]
    public void ACandidateWithAScenarioMissingHasNoObjective()
    {
        var tally = new Tally { CandidateCosts = [1, 2], Scenarios = 2 };

        var standing = Standing.Start.After(
            tally,
            [new(null, [new(0, 0.5, [0, 10])]), new(null, [new(1, 0.5, [null, 20])])],
            1
        );

        Assert.Equal(17, standing.Objective);
    }

    [Theory]
    [InlineData(0.0, 0.0, 0.0)]
    [InlineData(0.0, -1e-6, 0.0)]
    [InlineData(1e9, 1e9 + 900, 0.0)]
    [InlineData(-200.0, -210.0, 0.05)]
    [InlineData(200.0, 210.0, -0.05)]
    [InlineData(0.0, -1.0, null)]
    public void TheGapIsASignedShareOfTheObjective(double objective, double bound, double? gap)
    {
        Assert.Equal(gap, GapRule.Minimising.Between(objective, bound));
        Assert.Equal(gap, GapRule.Maximising.Between(-objective, -bound));
    }

    [Fact]
    public void WithinTheAbsoluteGapTheGapIsZeroAndTheBoundStays()
    {
        var start = Standing.Start with { Gaps = new GapRule(Sense.Minimise, Absolute: 5) };

        var standing = start.After(new Tally { CandidateCosts = [10], ProvenBound = 6 }, [], 1);

        Assert.Equal((0, 6), (standing.Gap, standing.Bound));
    }

    [Theory]
    [InlineData(false, 100.0, 101.0)]
    [InlineData(false, 0.0, 0.01)]
    [InlineData(true, 100.0, 99.0)]
    public void ACrossedBoundIsAFaultAndNoProof(bool maximises, double objective, double bound)
    {
        var start = Standing.Start with { Gaps = maximises ? GapRule.Maximising : GapRule.Minimising };

        var standing = start.After(new Tally { CandidateCosts = [objective], ProvenBound = bound }, [], 1);

        Assert.Contains("crossed", standing.Fault(), StringComparison.Ordinal);
        Assert.Null(standing.Verdict(new StopRule(0.05, 600, 10)));
    }
}
