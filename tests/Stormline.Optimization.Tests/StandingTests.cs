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
    [InlineData(-200.0, -210.0, 0.05)]
    [InlineData(0.0, -1.0, null)]
    public void TheGapIsAShareOfTheObjective(double objective, double bound, double? gap) =>
        Assert.Equal(gap, Standing.RelativeGap(objective, bound));
}
