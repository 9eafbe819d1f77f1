namespace Stormline.Optimization.Linear;

/// <summary>A mixed-integer linear program to minimise, apart from any solver.</summary>
internal sealed class LinearModel
{
    private readonly List<Variable> variables = [];
    private readonly List<Row> rows = [];

    public IReadOnlyList<Variable> Variables => variables;

    public IReadOnlyList<Row> Rows => rows;

    public Expression Objective { get; set; } = Expression.Zero;

    public Expression Add(Variable variable)
    {
        variables.Add(variable);
        return new Expression([new Term(variables.Count - 1, 1)]);
    }

    public Expression Continuous(double lower = 0, double upper = double.PositiveInfinity) =>
        Add(new Variable(lower, upper, false));

    public Expression Free() => Continuous(double.NegativeInfinity);

    /// <summary>A continuous variable from 0 to 1.</summary>
    public Expression Share() => Continuous(0, 1);

    public Expression Binary() => Add(Variable.Binary);

    /// <summary>Adds a row, and returns its index for reading its dual.</summary>
    public int Add(Row row)
    {
        rows.Add(row);
        return rows.Count - 1;
    }

    /// <summary>Adds a row, unless the variables' own bounds already imply it.</summary>
    public void Require(Row row)
    {
        double least = 0,
            most = 0;
        foreach (var (index, coefficient) in row.Terms)
        {
            least += coefficient * (coefficient > 0 ? variables[index].Lower : variables[index].Upper);
            most += coefficient * (coefficient > 0 ? variables[index].Upper : variables[index].Lower);
        }

        if (least < row.Lower || most > row.Upper)
        {
            rows.Add(row);
        }
    }

    /// <summary>|value| ≤ limit.</summary>
    public void RequireWithin(Expression value, Expression limit)
    {
        if (limit.IsConstant)
        {
            Require(value.Between(-limit.Constant, limit.Constant));
            return;
        }

        Require(value <= limit);
        Require(-value <= limit);
    }
}
