namespace Stormline.Optimization.Linear;

internal enum SolveStatus
{
    /// <summary>Solved to the requested gap.</summary>
    Optimal,

    /// <summary>Ran out of time or was cancelled, with or without values.</summary>
    Stopped,
    Infeasible,
    Unbounded,

    /// <summary>The solver ended abnormally, with time still left. There are no values.</summary>
    Failed,
}

/// <summary>What a solver found.</summary>
/// <param name="Values">The best solution, or null when there is none.</param>
/// <param name="Bound">What the solver proved, never the objective of an unfinished solve.</param>
internal sealed record Solution(SolveStatus Status, double[]? Values, double? Objective, double? Bound)
{
    public double this[Expression expression] =>
        expression.ValueAt(
            Values ?? throw new InvalidOperationException($"The solve ended as {Status}, with no values.")
        );
}

/// <summary>When a solve may end.</summary>
internal sealed record SolveLimits(double Seconds = double.PositiveInfinity, double RelativeGap = 0)
{
    public static SolveLimits None { get; } = new();

    /// <summary>The solve may also end once its objective and bound are this near.</summary>
    public double AbsoluteGap { get; init; }

    /// <summary>Of SCIP's search tree. Unlike the seconds, it does not depend on how busy the machine is.</summary>
    public long? MostNodes { get; init; }

    /// <summary>Spend little on cuts and restarts. Suits many small solves, rather than one long one.</summary>
    public bool Light { get; init; }
}
