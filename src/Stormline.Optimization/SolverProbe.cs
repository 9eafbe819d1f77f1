using Google.OrTools.LinearSolver;

namespace Stormline.Optimization;

/// <summary>Shows that the solver's native libraries load and work on this machine.</summary>
internal static class SolverProbe
{
    /// <summary>Throws unless the largest whole x with 2x ≤ 7 is found to be 3.</summary>
    public static void Run()
    {
        using var solver = Solver.CreateSolver("SCIP") ?? throw new InvalidOperationException("SCIP is not available.");
        var x = solver.MakeIntVar(0, 10, "x");
        solver.Add(2 * x <= 7);
        solver.Maximize(x);
        if (solver.Solve() != Solver.ResultStatus.OPTIMAL || Math.Round(x.SolutionValue()) != 3)
        {
            throw new InvalidOperationException("The solver gave a wrong answer.");
        }
    }
}
