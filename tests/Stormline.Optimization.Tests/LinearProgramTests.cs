namespace Stormline.Optimization.Tests;

public sealed class LinearProgramTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false, -21, 3, 1.5)]
    [InlineData(true, -20, 4, 0)]
    public void ItFindsTheCornerOrTheBestWholePoint(bool isInteger, double cost, double x, double y)
    {
        var program = new LinearProgram();
        var first = program.AddVariable(-5, isInteger: isInteger);
        var second = program.AddVariable(-4, isInteger: isInteger);
        program.AddConstraint([(6, first), (4, second)], upper: 24);
        program.AddConstraint([(1, first), (1, second), (1, second)], upper: 6);

        var best = program.Minimize(cancellation: Token);

        Assert.Equal(LinearProgramStatus.Optimal, best.Status);
        Assert.Equal(
            [cost, cost, x, y],
            new[] { best.Objective!.Value, best.Bound!.Value, best.Values[first], best.Values[second] },
            (expected, actual) => Math.Abs(expected - actual) < 1e-6
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ItTellsNoMinimumFromNoSolution(bool isInteger)
    {
        var program = new LinearProgram();
        var x = program.AddVariable(-1, isInteger: isInteger);
        var unbounded = program.Minimize(cancellation: Token);
        program.AddConstraint([(1, x)], upper: -1);
        var infeasible = program.Minimize(cancellation: Token);

        Assert.Equal(LinearProgramStatus.Unbounded, unbounded.Status);
        Assert.Equal((LinearProgramStatus.Infeasible, null), (infeasible.Status, infeasible.Objective));
        Assert.Empty(infeasible.Values);
    }

    [Fact]
    public void BadArgumentsNeverReachTheSolver()
    {
        var program = new LinearProgram();
        var x = program.AddVariable(1);

        Assert.Throws<ArgumentOutOfRangeException>(() => program.AddVariable(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => program.AddVariable(1, lower: 2, upper: 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => program.AddConstraint([(1, x + 1)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => program.AddConstraint([(1, x)], lower: double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => program.Minimize(gap: -1, cancellation: Token));
        Assert.Equal([0], program.Minimize(cancellation: Token).Values);
    }
}
