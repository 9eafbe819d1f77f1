using Stormline.Optimization.Admm;
using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Tests.Admm;

public sealed class AdmmTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(1000)]
    public void TwoPartiesFindTheOptimumAndItsPriceFromAPoorPenalty(double penalty)
    {
        // A buyer gains 3 a unit up to 0.7, and a seller pays 1 a unit up to 2. They trade 0.7, at the seller's cost.
        (double Cost, double Most)[] parties = [(-3, 0.7), (1, 2)];
        var consensus = Consensus.Start(
            [
                [0],
                [0],
            ],
            [0],
            penalty
        );
        for (var round = 0; round < 80; round++)
        {
            consensus = consensus.After([
                .. parties.Select(
                    (party, index) =>
                    {
                        var model = new LinearModel();
                        var traded = model.Continuous(0, party.Most);
                        model.Objective = (party.Cost * traded) + consensus.PullOn(index).Cost(model, [traded]);
                        return new[] { ModelSolver.Solve(model, SolveLimits.None)[traded] };
                    }
                ),
            ]);
        }

        Assert.Equal(0.7, consensus.Targets[0], 0.01);
        Assert.Equal(1, consensus.Multipliers[0][0], 0.05);
        Assert.Equal(0, consensus.Multipliers[0][0] + consensus.Multipliers[1][0], 1e-9);
    }

    [Fact]
    public void WhatRoundingLeavesOverFlipsABinary()
    {
        var first = Projection.Of([0.3]).After([0.3]);
        var second = first.After([0.3]);

        Assert.Equal((0, 1), (first.Rounded[0], second.Rounded[0]));
        Assert.Equal(-0.4, second.Offsets[0], 1e-12);
    }
}
