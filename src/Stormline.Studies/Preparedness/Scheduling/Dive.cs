using Stormline.Optimization.Linear;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>Rounds a dispatch's binaries a few at a time, solving the linear program again after each pass.</summary>
internal static class Dive
{
    private const double Whole = 1e-6;

    // A generator that runs for part of a step can nearly always run for all of it, at the cost of its idle burn.
    private const double RoundUpFrom = 0.25;

    /// <param name="stages">
    /// The binaries. Once the earlier stages are fixed, 0 is feasible for any of a later one.
    /// </param>
    /// <param name="loads">Those of whole loads, which come last.</param>
    /// <returns>Null if the linear program is infeasible.</returns>
    public static Solution? Run(
        ModelSolver solver,
        IEnumerable<List<int>> stages,
        List<int> loads,
        CancellationToken cancellation
    )
    {
        var solution = Solve(solver, cancellation);
        foreach (var stage in stages)
        {
            while (solution?.Values is { } values && Fractional(stage, values) is { Count: > 0 } fractional)
            {
                var pass = fractional[..((fractional.Count + 2) / 3)];
                pass.ForEach(variable => Fix(variable, values[variable] >= RoundUpFrom ? 1 : 0));
                solution = Solve(solver, cancellation);
                if (solution is null)
                {
                    // Some of them cannot be 1. One at a time finds which.
                    pass.ForEach(variable => solver.SetBounds(variable, 0, 1));
                    Fix(pass[0], pass.Count > 1 ? 1 : 0);
                    solution = Solve(solver, cancellation);
                }

                if (solution is null)
                {
                    Fix(pass[0], 0);
                    solution = Solve(solver, cancellation);
                }
            }

            stage.ForEach(variable => Fix(variable, Math.Round(solution?.Values?[variable] ?? 0)));
        }

        // A load that does not fit is shed, and smaller ones then take its power.
        while (solution?.Values is { } values && Fractional(loads, values) is { Count: > 0 } partial)
        {
            partial.ForEach(variable => Fix(variable, 0));
            solution = Solve(solver, cancellation);
        }

        return solution;

        void Fix(int variable, double value) => solver.SetBounds(variable, value, value);
    }

    public static Solution? Solve(ModelSolver solver, CancellationToken cancellation)
    {
        var solution = solver.Solve(SolveLimits.None, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return solution.Status == SolveStatus.Optimal ? solution : null;
    }

    private static List<int> Fractional(List<int> stage, double[] values) =>
        [
            .. stage
                .Where(variable => values[variable] is > Whole and < 1 - Whole)
                .OrderByDescending(variable => values[variable]),
        ];
}
