using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>What the master problem says.</summary>
/// <param name="Bound">Null while some part has no cut, or the cuts do not yet enclose a minimum.</param>
/// <param name="Duals">By cut. Empty for a master with integers.</param>
/// <param name="Weights">By scenario, its weight in the CVaR.</param>
internal sealed record MasterSolution(
    SolveStatus Status,
    double[]? Point,
    double? Bound,
    double[] Duals,
    double[] Weights,
    ReducedCosts? ReducedCosts
);

/// <summary>
/// The master problem of Benders' method: the first stage, with each part's cost replaced by its cuts.
/// </summary>
internal static class CutMaster
{
    /// <param name="centre">The search stays near it while the master has no minimum.</param>
    public static MasterSolution Solve(Agenda agenda, IReadOnlyList<Cut> cuts, bool integer, double[] centre)
    {
        var problem = agenda.Problem;
        var model = new LinearModel();
        var x = problem.FirstStage.AddTo(model);
        var least = problem.IsAlwaysFeasibleAtACost ? 0 : double.NegativeInfinity;
        var costs = cuts.Where(cut => !cut.IsFeasibility)
            .Select(cut => cut.Part)
            .Distinct()
            .ToDictionary(part => part, _ => model.Continuous(least));
        var rows = cuts.Select(cut => model.Add((cut.IsFeasibility ? 0 : costs[cut.Part]) >= cut.On(x))).ToList();
        var byScenario = costs.ToLookup(cost => cost.Key.Scenario, cost => cost.Value);
        var risk = new RiskRows(
            model,
            [.. problem.Probabilities.Select((_, scenario) => Expression.Sum(byScenario[scenario]))],
            problem.Probabilities,
            problem.Alpha
        );
        model.Objective = problem.FirstStage.CostOn(x) + risk.Cvar;
        foreach (var plan in agenda.Excluded.Where(_ => integer))
        {
            model.Add(FirstStage.Excluding(plan, x));
        }

        using var solver = new ModelSolver(model, integer ? Engine.Scip : Engine.Glop);
        if (agenda.Best is { } best && agenda.Excluded.Count == 0)
        {
            solver.Hint(x, best.Plan);
        }

        // The master runs alone, so it gets only a share of the time.
        var limits = new SolveLimits(Math.Min(agenda.JobSeconds, Math.Max(1, agenda.SecondsLeft / (integer ? 20 : 4))))
        {
            AbsoluteGap = 0.2 * agenda.AllowedGap,
            Light = true,
        };
        var solution = solver.Solve(limits, agenda.Cancellation);
        var isValid = problem.IsAlwaysFeasibleAtACost || costs.Count == agenda.Active.Sum(problem.PartsOf);
        if (solution.Status == SolveStatus.Unbounded)
        {
            isValid = false;
            solution = SolveNear(solver, problem.FirstStage, centre, limits, agenda.Cancellation);
        }

        var hasDuals = isValid && !integer && solution.Status == SolveStatus.Optimal;
        return new MasterSolution(
            solution.Status,
            solution.Values?[..x.Length],
            isValid ? solution.Bound : null,
            hasDuals ? [.. rows.Select(solver.Dual)] : [],
            hasDuals ? risk.Weights(solver) : [.. problem.Probabilities],
            hasDuals
                ? new ReducedCosts(
                    solution.Bound!.Value,
                    solution.Values![..x.Length],
                    [.. x.Select(variable => solver.ReducedCost(variable.Index))]
                )
                : null
        );
    }

    private static Solution SolveNear(
        ModelSolver solver,
        FirstStage firstStage,
        double[] centre,
        SolveLimits limits,
        CancellationToken cancellation
    )
    {
        var solution = new Solution(SolveStatus.Infeasible, null, null, null);
        var radius = 10 * (1 + centre.Max(Math.Abs));
        for (; radius < 1e12 && solution.Status == SolveStatus.Infeasible; radius *= 100)
        {
            foreach (var (index, variable) in firstStage.Variables.Index())
            {
                solver.SetBounds(
                    index,
                    Math.Max(variable.Lower, centre[index] - radius),
                    Math.Min(variable.Upper, centre[index] + radius)
                );
            }

            solution = solver.Solve(limits, cancellation);
        }

        return solution.Values is null ? solution with { Status = SolveStatus.Stopped } : solution;
    }
}
