using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Tests.Linear;

public class ModelSolverTests
{
    [Fact]
    public void ALinearProgramGivesItsOptimumAndDuals()
    {
        var model = new LinearModel();
        var (x, y) = (model.Continuous(0, 3), model.Continuous());
        var demand = model.Add(x + y + x >= 10);
        model.Objective = x + (4 * y) + 5;
        using var solver = new ModelSolver(model, Engine.Glop);

        var solution = solver.Solve(SolveLimits.None, TestContext.Current.CancellationToken);

        Assert.Equal(24, solution.Objective!.Value, 1e-9);
        Assert.Equal(4, solver.Dual(demand), 1e-9);
        Assert.Equal(-7, solver.ReducedCost(x.Index), 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void UnboundedIsNeverTakenForInfeasible(bool whole)
    {
        var model = new LinearModel();
        var (x, y) = (model.Add(new Variable(0, double.PositiveInfinity, whole)), model.Continuous());
        model.Add(x - y <= 1);
        model.Objective = -x;

        Assert.Equal(
            SolveStatus.Unbounded,
            ModelSolver.Solve(model, SolveLimits.None, TestContext.Current.CancellationToken).Status
        );

        model.Add(y <= -1);
        Assert.Equal(
            SolveStatus.Infeasible,
            ModelSolver.Solve(model, SolveLimits.None, TestContext.Current.CancellationToken).Status
        );
    }

    // A market split problem, which branch and bound cannot finish in any reasonable time.
    [Fact]
    public void ACancelledSolveEndsWithItsBoundAndNotItsObjective()
    {
        var (model, random) = (new LinearModel(), new Random(1));
        var taken = Enumerable.Range(0, 70).Select(_ => model.Binary()).ToList();
        model.Objective = Expression.Sum(
            Enumerable
                .Range(0, 8)
                .Select(_ =>
                {
                    var (sizes, miss) = (taken.ConvertAll(_ => (double)random.Next(100)), model.Continuous());
                    model.RequireWithin(Expression.Dot(sizes, taken) - Math.Floor(sizes.Sum() / 2), miss);
                    return miss;
                })
        );
        using var cancellation = new CancellationTokenSource(TimeSpan.FromSeconds(1));

        var solution = ModelSolver.Solve(model, SolveLimits.None, cancellation.Token);

        Assert.Equal(SolveStatus.Stopped, solution.Status);
        Assert.False(solution.Bound >= solution.Objective);
    }
}
