using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>A plan that a bundle chose, and its cost in each of the bundle's scenarios.</summary>
/// <param name="Share">Its weight in the last master problem's mix for the bundle.</param>
/// <param name="Idle">For how many rounds it has had none.</param>
internal sealed record Column(int Bundle, double[] Plan, double[] Costs, double Share = 0, int Idle = 0);

/// <param name="Promise">The most that the bound can be at these multipliers.</param>
internal sealed record MultiplierStep(Multipliers Multipliers, double Promise, IReadOnlyList<Column> Columns);

/// <summary>
/// Chooses the next multipliers. Each plan that a bundle has chosen caps its term of the bound, and the best
/// multipliers under those caps are sought near the present ones, as in a proximal bundle method.
/// </summary>
internal static class MultiplierMaster
{
    // The price of moving a multiplier: a parabola in straight pieces, whose widths are shares of the radius.
    private static readonly (double Width, double Slope)[] Parabola =
    [
        (0.06, 0.002),
        (0.19, 0.12),
        (0.25, 0.35),
        (0.5, 0.7),
    ];

    /// <summary>Polyak's step: the radius at which the bundles' disagreement would close the gap.</summary>
    public static double FirstRadius(IReadOnlyList<double[]> plans, double gap)
    {
        var (mean, spreads) = (Vectors.Mean(plans, [.. plans.Select(_ => 1.0)]), Vectors.Spreads(plans));
        var disagreement = Enumerable
            .Range(0, mean.Length)
            .Where(j => spreads[j] > 1e-9)
            .Sum(j => plans.Sum(plan => Math.Pow((plan[j] - mean[j]) / spreads[j], 2)));
        return gap / Math.Max(1, disagreement);
    }

    /// <param name="radius">How much one multiplier may change its bundle's objective.</param>
    /// <returns>Null when the linear program could not be solved.</returns>
    public static MultiplierStep? Solve(Agenda agenda, Multipliers centre, IReadOnlyList<Column> columns, double radius)
    {
        var model = new LinearModel();
        var moves = new List<Expression>();
        var spreads = Vectors.Spreads([.. columns.Select(column => column.Plan)]);
        var prices = centre
            .Prices.Select(ofBundle =>
                ofBundle.Zip(spreads, (price, spread) => spread > 1e-9 ? Near(price, spread) : price).ToArray()
            )
            .ToList();
        foreach (
            var (j, cost) in agenda.FirstStage.UnitCosts().Index().Where(variable => spreads[variable.Index] > 1e-9)
        )
        {
            model.Add(Expression.Sum(prices.Select(ofBundle => ofBundle[j])).EqualTo(cost));
        }

        var weights = Weights();
        var terms = centre.Bundles.Select(_ => model.Free()).ToList();
        var rows = columns.Select(column => model.Add(terms[column.Bundle] <= ValueOf(column))).ToList();
        model.Objective = Expression.Sum(moves) - Expression.Sum(terms);

        using var solver = new ModelSolver(model, Engine.Glop);
        var solution = solver.Solve(new SolveLimits(agenda.JobSeconds), agenda.Cancellation);
        return solution.Status != SolveStatus.Optimal
            ? null
            : new MultiplierStep(
                (centre with { Prices = [.. prices.Select(ValuesOf)], Weights = ValuesOf(weights) }).Repaired(agenda),
                agenda.FirstStage.Model.Objective.Constant + solution[Expression.Sum(terms)],
                [
                    .. columns.Zip(rows, (column, row) =>
                        -solver.Dual(row) is > 1e-9 and var share
                            ? column with
                            {
                                Share = share,
                                Idle = 0,
                            }
                            : column with
                            {
                                Share = 0,
                                Idle = column.Idle + 1,
                            }
                    ),
                ]
            );

        double[] ValuesOf(Expression[] expressions) => [.. expressions.Select(expression => solution[expression])];

        Expression ValueOf(Column column) =>
            Expression.Dot(column.Plan, prices[column.Bundle])
            + Expression.Dot(column.Costs, [.. centre.Bundles[column.Bundle].Select(scenario => weights[scenario])]);

        // Moves are in units of the objective.
        Expression Near(double value, double spread)
        {
            var net = Expression.Zero;
            foreach (var (width, slope) in Parabola)
            {
                var (up, down) = (model.Continuous(0, width * radius), model.Continuous(0, width * radius));
                moves.Add(slope * (up + down));
                net += up - down;
            }

            var moved = model.Free();
            model.Add(moved.EqualTo(net));
            return value + (1 / spread * moved);
        }

        Expression[] Weights()
        {
            var (probabilities, alpha) = (agenda.Problem.Probabilities, agenda.Problem.Alpha);
            if (alpha == 0)
            {
                return [.. centre.Weights.Select(weight => (Expression)weight)];
            }

            var largestCost = columns.SelectMany(column => column.Costs).Select(Math.Abs).DefaultIfEmpty().Max();
            var spread = 0.1 * Math.Max(1e-6, largestCost);
            var free = centre.Weights.Select(weight => Near(weight, spread)).ToArray();
            foreach (var (scenario, weight) in free.Index())
            {
                model.Add(weight.Between(0, probabilities[scenario] / (1 - alpha)));
            }

            model.Add(Expression.Sum(free).EqualTo(1));
            return free;
        }
    }
}
