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
/// multipliers under those caps are sought within a trust region.
/// </summary>
internal static class MultiplierMaster
{
    // Moving a multiplier costs a little, so those that change nothing stay where they are.
    private const double Friction = 1e-4;

    /// <param name="radius">How much one multiplier may change its bundle's objective.</param>
    /// <returns>Null when the linear program could not be solved.</returns>
    public static MultiplierStep? Solve(Agenda agenda, Multipliers centre, IReadOnlyList<Column> columns, double radius)
    {
        var model = new LinearModel();
        var moves = new List<Expression>();
        var plans = columns.Select(column => column.Plan).ToList();
        var spreads = Enumerable.Range(0, agenda.FirstStage.Count).Select(j => plans.Max(plan => plan[j]) - plans.Min(plan => plan[j])).ToList();
        var prices = centre.Prices.Select(ofBundle => ofBundle.Select((price, j) => spreads[j] > 1e-9 ? Near(price, spreads[j]) : price).ToArray()).ToList();
        foreach (var (j, cost) in agenda.FirstStage.UnitCosts().Index().Where(variable => spreads[variable.Index] > 1e-9))
        {
            model.Add(Expression.Sum(prices.Select(ofBundle => ofBundle[j])).EqualTo(cost));
        }

        var weights = Weights();
        var terms = centre.Bundles.Select(_ => model.Free()).ToList();
        var rows = columns.Select(column => model.Add(terms[column.Bundle] <= Expression.Dot(column.Plan, prices[column.Bundle])
            + Expression.Dot(column.Costs, [.. centre.Bundles[column.Bundle].Select(scenario => weights[scenario])]))).ToList();
        model.Objective = (Friction * Expression.Sum(moves)) - Expression.Sum(terms);

        using var solver = new ModelSolver(model, Engine.Glop);
        var solution = solver.Solve(new SolveLimits(agenda.JobSeconds), agenda.Cancellation);
        return solution.Status != SolveStatus.Optimal ? null : new MultiplierStep(
            (centre with { Prices = [.. prices.Select(ValuesOf)], Weights = ValuesOf(weights) }).Repaired(agenda),
            agenda.FirstStage.Model.Objective.Constant + solution[Expression.Sum(terms)],
            [.. columns.Zip(rows, (column, row) => -solver.Dual(row) is > 1e-9 and var share
                ? column with { Share = share, Idle = 0 }
                : column with { Share = 0, Idle = column.Idle + 1 })]);

        double[] ValuesOf(Expression[] expressions) => [.. expressions.Select(expression => solution[expression])];

        // Both moves are in units of the objective.
        Expression Near(double value, double spread)
        {
            var (up, down) = (model.Continuous(0, radius), model.Continuous(0, radius));
            moves.Add(up + down);
            return value + (1 / spread * (up - down));
        }

        Expression[] Weights()
        {
            var (probabilities, alpha) = (agenda.Problem.Probabilities, agenda.Problem.Alpha);
            if (alpha == 0)
            {
                return [.. centre.Weights.Select(weight => (Expression)weight)];
            }

            var spread = 0.1 * Math.Max(1e-6, columns.SelectMany(column => column.Costs).Select(Math.Abs).DefaultIfEmpty().Max());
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
