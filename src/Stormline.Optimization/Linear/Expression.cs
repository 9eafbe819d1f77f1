namespace Stormline.Optimization.Linear;

/// <summary>
/// A linear expression. Arithmetic gives new expressions, and <c>&lt;=</c> and <c>&gt;=</c> give rows.
/// </summary>
internal sealed class Expression
{
    private readonly Term[] terms;

    public Expression(IEnumerable<Term> terms, double constant = 0)
    {
        this.terms = [.. terms];
        Constant = constant;
    }

    public static Expression Zero { get; } = new([]);

    /// <summary>A variable may stand in more than one term.</summary>
    public IReadOnlyList<Term> Terms => terms;

    public double Constant { get; }

    public bool IsConstant => terms.Length == 0;

    /// <summary>The variable's index, for an expression that is one variable.</summary>
    public int Index =>
        terms is [{ Coefficient: 1 } only] && Constant == 0
            ? only.Index
            : throw new InvalidOperationException("The expression is not a single variable.");

    public static implicit operator Expression(double constant) => new([], constant);

    public static Expression operator +(Expression left, Expression right) =>
        new(left.terms.Concat(right.terms), left.Constant + right.Constant);

    public static Expression operator -(Expression left, Expression right) => left + (-1 * right);

    public static Expression operator -(Expression expression) => -1 * expression;

    public static Expression operator *(double factor, Expression expression) =>
        factor == 0
            ? Zero
            : new(
                expression.terms.Select(term => term with { Coefficient = factor * term.Coefficient }),
                factor * expression.Constant
            );

    public static Row operator <=(Expression left, Expression right) =>
        (left - right).Between(double.NegativeInfinity, 0);

    public static Row operator >=(Expression left, Expression right) =>
        (left - right).Between(0, double.PositiveInfinity);

    public static Expression Sum(IEnumerable<Expression> parts)
    {
        var terms = new List<Term>();
        var constant = 0.0;
        foreach (var part in parts)
        {
            terms.AddRange(part.terms);
            constant += part.Constant;
        }

        return new Expression(terms, constant);
    }

    public static Expression Dot(IReadOnlyList<double> coefficients, IReadOnlyList<Expression> variables) =>
        Sum(variables.Select((variable, index) => coefficients[index] * variable));

    /// <summary>Terms over some list of variables, put on those variables.</summary>
    public static Expression Dot(IEnumerable<Term> terms, IReadOnlyList<Expression> variables) =>
        Sum(terms.Select(term => term.Coefficient * variables[term.Index]));

    public bool Is(double constant) => IsConstant && Constant == constant;

    public Row EqualTo(Expression other) => (this - other).Between(0, 0);

    public Row Between(double lower, double upper) => new(Merged(), lower - Constant, upper - Constant);

    public double ValueAt(IReadOnlyList<double> values) =>
        Constant + terms.Sum(term => term.Coefficient * values[term.Index]);

    /// <summary>One term for each variable whose coefficient is not zero.</summary>
    public List<Term> Merged()
    {
        var sorted = (Term[])terms.Clone();
        Array.Sort(sorted, (left, right) => left.Index.CompareTo(right.Index));
        var merged = new List<Term>(sorted.Length);
        foreach (var term in sorted)
        {
            if (merged.Count > 0 && merged[^1].Index == term.Index)
            {
                merged[^1] = term with { Coefficient = merged[^1].Coefficient + term.Coefficient };
            }
            else
            {
                merged.Add(term);
            }
        }

        merged.RemoveAll(term => term.Coefficient == 0);
        return merged;
    }
}
