namespace Stormline.Optimization.Linear;

/// <summary>
/// CVaR inside a model, in the form of Rockafellar and Uryasev. It is exact where the model pushes it down.
/// </summary>
internal sealed class RiskRows
{
    private readonly IReadOnlyList<double> probabilities;
    private readonly int[]? rows;

    public RiskRows(
        LinearModel model,
        IReadOnlyList<Expression> costs,
        IReadOnlyList<double> probabilities,
        double alpha
    )
    {
        this.probabilities = probabilities;
        if (alpha == 0)
        {
            Cvar = Expression.Dot(probabilities, costs);
            return;
        }

        var threshold = model.Free();
        var excess = costs.Select(_ => model.Continuous()).ToList();
        rows = [.. costs.Select((cost, outcome) => model.Add(excess[outcome] >= cost - threshold))];
        Cvar = threshold + (1 / (1 - alpha) * Expression.Dot(probabilities, excess));
    }

    public Expression Cvar { get; }

    /// <summary>The weight that a solved linear program gives each outcome, when it minimises the CVaR.</summary>
    public double[] Weights(ModelSolver solver) => rows is null ? [.. probabilities] : [.. rows.Select(solver.Dual)];
}
