using Stormline.Optimization.Linear;

namespace Stormline.Optimization.TwoStage;

/// <summary>The decisions that are taken before the scenario is known.</summary>
/// <param name="Model">Their bounds, rows and cost.</param>
internal sealed record FirstStage(LinearModel Model)
{
    public IReadOnlyList<Variable> Variables => Model.Variables;

    public int Count => Model.Variables.Count;

    public double CostOf(IReadOnlyList<double> plan) => Model.Objective.ValueAt(plan);

    /// <summary>The cost of one unit of each variable.</summary>
    public double[] UnitCosts()
    {
        var costs = new double[Count];
        Model.Objective.Merged().ForEach(term => costs[term.Index] = term.Coefficient);
        return costs;
    }

    /// <summary>Adds a copy of the variables and rows to another model.</summary>
    public Expression[] AddTo(LinearModel model)
    {
        var copy = Variables.Select(model.Add).ToArray();
        foreach (var row in Model.Rows)
        {
            model.Add(Expression.Dot(row.Terms, copy).Between(row.Lower, row.Upper));
        }

        return copy;
    }

    /// <summary>The row that rules out one plan of binaries, and no other.</summary>
    public static Row Excluding(IReadOnlyList<double> plan, IReadOnlyList<Expression> copy) =>
        Expression.Sum(copy.Select((variable, index) => plan[index] > 0.5 ? 1 - variable : variable)) >= 1;

    public Expression CostOn(IReadOnlyList<Expression> copy) =>
        Expression.Dot(Model.Objective.Terms, copy) + Model.Objective.Constant;

    public bool Allows(IReadOnlyList<double> plan) =>
        Variables
            .Zip(plan)
            .All(pair =>
                pair.Second >= pair.First.Lower - 1e-6
                && pair.Second <= pair.First.Upper + 1e-6
                && (!pair.First.IsInteger || double.IsInteger(pair.Second))
            ) && Model.Rows.All(row => row.Holds(plan));

    /// <summary>Takes a solver's noise off the values.</summary>
    public double[] Rounded(IEnumerable<double> point) =>
        [
            .. point.Zip(Variables, (value, variable) =>
                0 + (variable.IsInteger ? Math.Round(value) : Math.Clamp(value, variable.Lower, variable.Upper))
            ),
        ];

    /// <summary>A feasible plan near a fractional point, or null when none was found.</summary>
    public double[]? Nearest(IReadOnlyList<double> point, double seconds = 10)
    {
        var rounded = Rounded(point);
        if (Allows(rounded))
        {
            return rounded;
        }

        var model = new LinearModel();
        var plan = AddTo(model);
        model.Objective = Expression.Sum(
            plan.Select(
                (variable, index) =>
                {
                    if (Variables[index].IsBinary)
                    {
                        return (1 - (2 * point[index])) * variable;
                    }

                    var distance = model.Continuous();
                    model.RequireWithin(variable - point[index], distance);
                    return distance;
                }
            )
        );
        var solution = ModelSolver.Solve(model, new SolveLimits(seconds, RelativeGap: 0.01) { Light = true });
        return solution.Values is { } values ? Rounded(values.Take(Count)) : null;
    }
}
