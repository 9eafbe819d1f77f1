using Stormline.Optimization.Linear;

namespace Stormline.TestHost;

/// <summary>Real work for a solver, which is the same on every run.</summary>
internal static class Knapsack
{
    private const int Dimensions = 5;

    public static void Solve(int items, CancellationToken cancellation)
    {
        var random = new Random(1);
        var model = new LinearModel();
        var taken = Enumerable.Range(0, items).Select(_ => model.Binary()).ToList();
        for (var dimension = 0; dimension < Dimensions; dimension++)
        {
            var weight = taken.Aggregate(Expression.Zero, (sum, item) => sum + (random.Next(1, 1000) * item));
            model.Add(weight <= 250 * items);

            // Values that follow the weights make a knapsack hard.
            model.Objective -=
                weight + taken.Aggregate(Expression.Zero, (sum, item) => sum + (random.Next(500) * item));
        }

        ModelSolver.Solve(model, new SolveLimits(600, 0), cancellation);
    }
}
