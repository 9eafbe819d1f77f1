using System.Diagnostics;
using Stormline.Optimization.Linear;

namespace Stormline.Studies.Pickup.Model;

/// <summary>How far a solve goes.</summary>
internal enum Goal
{
    /// <summary>To the first solution, which may still break a limit that has no row yet.</summary>
    Draft,

    /// <summary>To the first solution that keeps every limit.</summary>
    Plan,

    /// <summary>To such a solution that is within the tolerance of the bound.</summary>
    Proof,
}

/// <summary>Solves an area's model, and adds the scenario tails and ratings that its solutions break.</summary>
internal sealed class AreaSolver(AreaModel area, double seconds, CancellationToken cancellation)
{
    private const double ExactKw = 1e-4;

    // A relaxed solution only guides, and cuts after the first few move it very little.
    private const int MostRelaxedSolves = 4;
    private const int MostSteadySolves = 30;

    // A solve that does not reach its gap soon is cut short, since its solution may do.
    private const double FirstSliceSeconds = 3;
    private const double SliceGrowth = 1.5;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    private double SecondsLeft => seconds - clock.Elapsed.TotalSeconds;

    /// <summary>With the integers relaxed. Null when there is no solution.</summary>
    public Solution? Relax()
    {
        using var solver = new ModelSolver(area.Model, Engine.Glop);
        Solution? last = null;
        for (var solves = 0; solves < MostRelaxedSolves; solves++)
        {
            var solution = solver.Solve(new SolveLimits(SecondsLeft), cancellation);
            if (solution.Status != SolveStatus.Optimal)
            {
                return solution.Status == SolveStatus.Infeasible ? null : last ?? RelaxByScip();
            }

            last = solution;
            if (!Cut(solver, solution, out _))
            {
                break;
            }
        }

        return last;
    }

    /// <summary>The best solution that keeps every limit, if one was found, and a bound on them all.</summary>
    /// <param name="tolerance">How far apart the two may be, given the bound.</param>
    public (Solution? Best, double? Bound) Solve(
        Goal goal, Func<double, double> tolerance, (Expression[] Variables, double[] Values)? hint = null)
    {
        if (Relax()?.Bound is not { } bound)
        {
            return (null, null);
        }

        var marginsKw = new double[area.Frequency.Count];
        var sliceSeconds = goal == Goal.Proof ? FirstSliceSeconds : seconds;
        Solution? best = null;

        // Cuts alone close in slowly, as each new order of loads has a tail of its own. Holding back more than the last order
        // missed by gives a plan soon, but only a solve with nothing held back proves a bound.
        while (SecondsLeft > 0.05 * seconds && !cancellation.IsCancellationRequested
            && !(best?.Objective - bound <= tolerance(bound)))
        {
            var proves = Array.TrueForAll(marginsKw, margin => margin == 0);
            var slice = Math.Min(sliceSeconds, Math.Min(SecondsLeft, Math.Max(1, SecondsLeft / 3)));
            var solution = Search(
                new SolveLimits(slice) { AbsoluteGap = tolerance(bound) * (best is null ? 0.5 : 0.9), Light = true },
                marginsKw, hint);
            sliceSeconds *= solution.Status == SolveStatus.Stopped ? SliceGrowth : 1;
            bound = proves ? Math.Max(bound, solution.Bound ?? bound) : bound;
            if (solution.Values is not null && goal != Goal.Draft && Cut(null, solution, out var excessKw))
            {
                marginsKw = [.. marginsKw.Zip(
                    excessKw, (margin, excess) => excess > ExactKw ? (2 * margin) + (1.5 * excess) : margin)];
            }
            else
            {
                best = solution.Values is null || best?.Objective <= solution.Objective ? best : solution;
                if ((proves && solution.Status != SolveStatus.Stopped) || (best is not null && goal != Goal.Proof))
                {
                    break;
                }

                Array.Clear(marginsKw);
                hint = best is null
                    ? hint
                    : ([.. area.Pickups.Select(pickup => pickup.IsOn)],
                        [.. area.Pickups.Select(pickup => Math.Round(best[pickup.IsOn]))]);
            }
        }

        return (best, bound);
    }

    /// <summary>
    /// Fixes a solution's integers, and solves again for the steadiest dispatch. Returns it as it was if that fails.
    /// </summary>
    public Solution Steady(Solution solution)
    {
        var integers = area.Model.Variables.Index().Where(variable => variable.Item.IsInteger)
            .Select(variable => variable.Index).ToList();
        area.Model.Objective += area.Unsteadiness();
        using var solver = new ModelSolver(area.Model, Engine.Glop);
        integers.ForEach(
            index => solver.SetBounds(index, Math.Round(solution.Values![index]), Math.Round(solution.Values[index])));
        for (var solves = 0; solves < MostSteadySolves; solves++)
        {
            var steady = solver.Solve(new SolveLimits(SecondsLeft), cancellation);
            if (steady.Status != SolveStatus.Optimal || !Cut(solver, steady, out _))
            {
                return steady.Status == SolveStatus.Optimal ? steady : solution;
            }
        }

        return solution;
    }

    // A new solver each time, because SCIP can fail when it is run again after a time limit.
    private Solution Search(SolveLimits limits, double[] marginsKw, (Expression[] Variables, double[] Values)? hint)
    {
        using var solver = new ModelSolver(area.Model, Engine.Scip);
        solver.Hint(hint?.Variables ?? [], hint?.Values ?? []);
        foreach (var (rows, margin) in area.Frequency.Zip(marginsKw))
        {
            solver.SetBounds(rows.MarginKw.Index, margin, margin);
        }

        return solver.Solve(limits, cancellation);
    }

    // Glop now and then gives up on a model for its numerics.
    private Solution? RelaxByScip()
    {
        var relaxed = new LinearModel { Objective = area.Model.Objective };
        area.Model.Variables.ToList().ForEach(variable => relaxed.Add(variable with { IsInteger = false }));
        area.Model.Rows.ToList().ForEach(row => relaxed.Add(row));
        using var solver = new ModelSolver(relaxed, Engine.Scip);
        return solver.Solve(new SolveLimits(SecondsLeft), cancellation) is { Status: SolveStatus.Optimal } solution
            ? solution
            : null;
    }

    private bool Cut(ModelSolver? solver, Solution solution, out double[] excessKw)
    {
        var checks = area.Frequency.Select(rows => rows.Check(solution)).ToList();
        excessKw = [.. checks.Select(check => check.ExcessKw)];
        List<Row> cuts = [.. checks.Where(check => check.ExcessKw > ExactKw).Select(check => check.Cut()),
            .. area.Flows.SelectMany(flow => flow.BrokenRatings(solution))];
        foreach (var cut in cuts)
        {
            area.Model.Add(cut);
            solver?.Add(cut);
        }

        return cuts.Count > 0;
    }
}
