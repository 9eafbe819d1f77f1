using Stormline.Optimization.Linear;

namespace Stormline.Optimization;

/// <summary>A mixed-integer linear program. It is solved by SCIP, or by GLOP when it has no integers.</summary>
public sealed class LinearProgram
{
    private readonly LinearModel model = new();
    private readonly List<Term> costs = [];

    /// <summary>Adds a variable, whose bounds may be infinite.</summary>
    /// <param name="cost">Its coefficient in the objective.</param>
    /// <returns>Its index, which counts from 0.</returns>
    public int AddVariable(
        double cost,
        double lower = 0,
        double upper = double.PositiveInfinity,
        bool isInteger = false
    )
    {
        CheckCoefficient(cost, nameof(cost));
        CheckBounds(lower, upper);
        var index = model.Add(new Variable(lower, upper, isInteger)).Index;
        costs.Add(new Term(index, cost));
        return index;
    }

    /// <summary>Keeps the sum of the terms within bounds. A bound that is left out is infinite.</summary>
    /// <param name="terms">Each is a coefficient, and the index of a variable.</param>
    public void AddConstraint(
        IEnumerable<(double Coefficient, int Variable)> terms,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity
    )
    {
        CheckBounds(lower, upper);
        var sum = new Expression(terms.Select(term => new Term(term.Variable, term.Coefficient)));
        foreach (var (variable, coefficient) in sum.Terms)
        {
            CheckCoefficient(coefficient, nameof(terms));
            if (variable < 0 || variable >= model.Variables.Count)
            {
                throw new ArgumentOutOfRangeException(nameof(terms), variable, "The program has no such variable.");
            }
        }

        model.Add(sum.Between(lower, upper));
    }

    /// <summary>Finds the least cost. At the time limit, or when cancelled, it returns what it has so far.</summary>
    /// <param name="gap">It may end once the objective is proven within this share of the best.</param>
    public LinearProgramSolution Minimize(
        double gap = 0,
        double timeLimitSeconds = double.PositiveInfinity,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(gap, 0);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(timeLimitSeconds, 0);
        model.Objective = new Expression(costs);
        var limits = new SolveLimits(timeLimitSeconds, gap);
        return new LinearProgramSolution(ModelSolver.Solve(model, limits, cancellation));
    }

    private static void CheckCoefficient(double coefficient, string name)
    {
        if (!double.IsFinite(coefficient))
        {
            throw new ArgumentOutOfRangeException(name, coefficient, "A coefficient must be finite.");
        }
    }

    private static void CheckBounds(double lower, double upper)
    {
        if (!(lower <= upper) || double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
        {
            throw new ArgumentOutOfRangeException(nameof(lower), "No number lies within these bounds.");
        }
    }
}
