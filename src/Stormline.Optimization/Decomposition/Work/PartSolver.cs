using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>
/// One part's linear relaxation with the first stage fixed. Kept between rounds, so that it starts warm.
/// </summary>
internal sealed class PartSolver : IDisposable
{
    private readonly ITwoStageProblem problem;
    private readonly Part part;
    private readonly ModelSolver solver;
    private readonly int[] used;

    public PartSolver(ITwoStageProblem problem, Part part)
    {
        (this.problem, this.part) = (problem, part);
        var model = Build(out _);
        var count = problem.FirstStage.Count;
        used =
        [
            .. model
                .Rows.SelectMany(row => row.Terms)
                .Concat(model.Objective.Terms)
                .Select(term => term.Index)
                .Where(index => index < count)
                .Distinct()
                .Order(),
        ];
        Size = model.Variables.Count + model.Rows.Count;
        solver = new ModelSolver(model, Engine.Glop);
    }

    /// <summary>Its variables and rows.</summary>
    public int Size { get; }

    /// <summary>Null when the solve gave nothing to cut with.</summary>
    public CutAtPoint? CutAt(double[] point, CancellationToken cancellation)
    {
        foreach (var variable in used)
        {
            solver.SetBounds(variable, point[variable], point[variable]);
        }

        return solver.Solve(SolveLimits.None, cancellation) switch
        {
            { Status: SolveStatus.Optimal, Objective: { } cost } => new CutAtPoint(
                Tangent(point, cost, [.. used.Select(solver.ReducedCost)], false),
                cost
            ),
            { Status: SolveStatus.Infeasible } => FeasibilityCut(point, cancellation),
            _ => null,
        };
    }

    public void Dispose() => solver.Dispose();

    private LinearModel Build(out Expression[] firstStage)
    {
        var model = new LinearModel();
        firstStage = [.. problem.FirstStage.Variables.Select(model.Add)];
        model.Objective = problem.AddPart(model, firstStage, part, exact: false);
        return model;
    }

    // The distance to the nearest first stage that the part allows is convex, and must be 0.
    private CutAtPoint? FeasibilityCut(double[] point, CancellationToken cancellation)
    {
        var model = Build(out var firstStage);
        var misses = used.Select(_ => (Over: model.Continuous(), Under: model.Continuous())).ToList();
        var rows = used.Select(
                (variable, i) =>
                    model.Add((firstStage[variable] - misses[i].Over + misses[i].Under).EqualTo(point[variable]))
            )
            .ToList();
        model.Objective = Expression.Sum(misses.Select(miss => miss.Over + miss.Under));
        using var elastic = new ModelSolver(model, Engine.Glop);
        return elastic.Solve(SolveLimits.None, cancellation) switch
        {
            { Status: SolveStatus.Optimal, Objective: { } distance } => new CutAtPoint(
                Tangent(point, distance, [.. rows.Select(elastic.Dual)], true),
                null
            ),
            { Status: SolveStatus.Infeasible } => new CutAtPoint(new Cut(part, 1, [], [], IsFeasibility: true), null),
            _ => null,
        };
    }

    private Cut Tangent(double[] point, double value, double[] slopes, bool isFeasibility)
    {
        var noise = 1e-11 * Math.Max(1, slopes.Select(Math.Abs).DefaultIfEmpty().Max());
        var kept = Enumerable.Range(0, used.Length).Where(i => Math.Abs(slopes[i]) > noise).ToList();
        return new Cut(
            part,
            value - kept.Sum(i => slopes[i] * point[used[i]]),
            [.. kept.Select(i => used[i])],
            [.. kept.Select(i => slopes[i])],
            isFeasibility
        );
    }
}
