using System.Diagnostics;
using Stormline.Optimization.Linear;

namespace Stormline.Optimization;

/// <summary>How the solve of a <see cref="LinearProgram"/> ended.</summary>
public enum LinearProgramStatus
{
    /// <summary>Solved to the requested gap.</summary>
    Optimal,

    /// <summary>Ended early, with or without values.</summary>
    Stopped,

    /// <summary>No values keep every constraint.</summary>
    Infeasible,

    /// <summary>The cost has no minimum.</summary>
    Unbounded,
}

/// <summary>What the solver found, and what it proved.</summary>
public sealed class LinearProgramSolution
{
    private readonly Solution solution;

    internal LinearProgramSolution(Solution solution) => this.solution = solution;

    /// <summary>How the solve ended.</summary>
    public LinearProgramStatus Status =>
        solution.Status switch
        {
            SolveStatus.Optimal => LinearProgramStatus.Optimal,
            SolveStatus.Stopped or SolveStatus.Failed => LinearProgramStatus.Stopped,
            SolveStatus.Infeasible => LinearProgramStatus.Infeasible,
            SolveStatus.Unbounded => LinearProgramStatus.Unbounded,
            _ => throw new UnreachableException(),
        };

    /// <summary>The best values that were found, by each variable's index. Empty when there are none.</summary>
    public IReadOnlyList<double> Values => solution.Values ?? [];

    /// <summary>The cost of <see cref="Values"/>, or null when there are none.</summary>
    public double? Objective => solution.Objective;

    /// <summary>No values cost less than this. Null when nothing was proved.</summary>
    public double? Bound => solution.Bound;
}
