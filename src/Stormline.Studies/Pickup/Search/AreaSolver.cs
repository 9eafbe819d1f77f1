using Stormline.Optimization.Linear;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Search;

/// <summary>When a search ends, if it is not cancelled first.</summary>
/// <param name="Tolerance">How far apart the best solution and the bound may be, given the bound.</param>
/// <param name="Effort">How many more times SCIP may run once there is a solution.</param>
internal sealed record SearchLimits(Func<double, double> Tolerance, int Effort)
{
    /// <summary>The order of a solution to start from.</summary>
    public IReadOnlyDictionary<int, int>? Start { get; init; }
}

/// <summary>Solves an area's model, and adds the scenario tails and ratings that its solutions break.</summary>
internal sealed class AreaSolver(AreaModel area, CancellationToken cancellation)
{
    private const double ExactKw = 1e-4;

    // A relaxed solution only guides, and cuts after the first few move it very little.
    private const int MostRelaxedSolves = 4;
    private const int MostSteadySolves = 30;

    // A swept flow starts with none of its rows.
    private const int SweepSolves = 40;

    // A run that does not reach its gap soon is cut short, since its solution may break a limit that has no row yet.
    private const long FirstNodes = 200;
    private const long NodeGrowth = 4;
    private const long MostNodesWithNoSolution = 20_000;

    public AreaModel Area => area;

    /// <summary>With the integers relaxed. Null when there is no solution.</summary>
    public Solution? Relax()
    {
        using var solver = new ModelSolver(area.Model, Engine.Glop);
        var solution = SolveAndCut(solver, MostRelaxedSolves);
        return solution.Status switch
        {
            SolveStatus.Optimal => solution,
            SolveStatus.Stopped or SolveStatus.Failed when !cancellation.IsCancellationRequested => RelaxByScip(),
            _ => null,
        };
    }

    /// <summary>A bound on every solution's cost, from one short run.</summary>
    public double? QuickBound(Func<double, double> tolerance) =>
        Relax()?.Bound is { } bound ? Math.Max(bound, Branch(tolerance(bound) / 2, FirstNodes).Bound ?? bound) : null;

    /// <summary>The best solution that keeps every limit, if one was found, and a bound on them all.</summary>
    public (Solution? Best, double? Bound) Search(SearchLimits limits)
    {
        if (Relax()?.Bound is not { } bound)
        {
            return (null, null);
        }

        var best = limits.Start is { } start ? Complete(start, limits.Tolerance(bound) / 10) : null;
        var (marginsKw, nodes, effort) = (new double[area.Frequency.Count], FirstNodes, limits.Effort);

        // Cuts alone close in slowly, as each new order of loads has a tail of its own. Holding back more than the last
        // order missed by gives a plan soon, but only a run with nothing held back proves a bound.
        while (!cancellation.IsCancellationRequested && IsWorthARun())
        {
            var proves = Array.TrueForAll(marginsKw, margin => margin == 0);
            var solution = Branch(limits.Tolerance(bound) * (best is null ? 0.5 : 0.99), nodes, solver =>
            {
                solver.Hint(
                    best is null ? [] : [.. best.Values!.Select((_, index) => Column(index))],
                    best?.Values ?? []
                );
                area.Frequency.Zip(marginsKw).ToList().ForEach(each => Fix(solver, each.First.MarginKw, each.Second));
            });
            bound = proves ? Math.Max(bound, solution.Bound ?? bound) : bound;
            if (solution.Values is not null && Cut(solution, out var excessKw).Count > 0)
            {
                marginsKw = [.. marginsKw.Zip(excessKw, (kw, over) => over > ExactKw ? (2 * kw) + (1.5 * over) : kw)];
                continue;
            }

            best = solution.Values is null || best?.Objective <= solution.Objective ? best : solution;
            if (proves && solution.Status != SolveStatus.Stopped)
            {
                break;
            }

            nodes = proves ? Math.Min(int.MaxValue, NodeGrowth * nodes) : nodes;
            Array.Clear(marginsKw);
        }

        return (best, bound);

        bool IsWorthARun() =>
            best is null
                ? limits.Effort == int.MaxValue || nodes <= MostNodesWithNoSolution
                : best.Objective - bound > limits.Tolerance(bound) && effort-- > 0;
    }

    /// <summary>
    /// The loads of an order that the relaxed model cannot carry whole, each with the first step from which it can.
    /// Null if it cannot carry even a part of the order.
    /// </summary>
    public Dictionary<int, int>? Delays(IReadOnlyDictionary<int, int> order)
    {
        using var solver = new ModelSolver(area.Model, Engine.Glop);
        area.PickupsIn(order).ForEach(each => solver.SetBounds(each.IsOn.Index, 0, each.Value));
        return SolveAndCut(solver, MostSteadySolves) is { Status: SolveStatus.Optimal } solution
            ? area
                .Pickups.Where(pickup => order.TryGetValue(pickup.Load, out var first) && pickup.Step >= first)
                .Where(pickup => solution[pickup.IsOn] < 1 - 1e-6)
                .GroupBy(pickup => pickup.Load)
                .ToDictionary(load => load.Key, load => 1 + load.Max(pickup => pickup.Step))
            : null;
    }

    /// <summary>
    /// Fixes a solution's integers, and solves again for the steadiest dispatch. Returns it as it was if that fails.
    /// </summary>
    public Solution Steady(Solution solution)
    {
        area.Model.Objective += area.Unsteadiness();
        using var solver = new ModelSolver(area.Model, Engine.Glop);
        foreach (var (index, _) in area.Model.Variables.Index().Where(variable => variable.Item.IsInteger))
        {
            Fix(solver, Column(index), Math.Round(solution.Values![index]));
        }

        var steady = SolveAndCut(solver, MostSteadySolves);
        return steady.Status == SolveStatus.Optimal && Cut(steady, out _).Count == 0 ? steady : solution;
    }

    private static Expression Column(int index) => new([new Term(index, 1)]);

    private static void Fix(ModelSolver solver, Expression variable, double value) =>
        solver.SetBounds(variable.Index, value, value);

    private Solution SolveAndCut(ModelSolver simplex, int mostSolves)
    {
        for (var solves = 1; ; solves++)
        {
            var solution = simplex.Solve(SolveLimits.None, cancellation);
            var cuts = solution.Status == SolveStatus.Optimal ? Cut(solution, out _) : [];
            if (cuts.Count == 0 || solves == mostSolves + (area.Flows is [SweptFlow, ..] ? SweepSolves : 0))
            {
                return solution;
            }

            cuts.ForEach(cut => simplex.Add(cut));
        }
    }

    // The solution with this order, if it has one that keeps every limit.
    private Solution? Complete(IReadOnlyDictionary<int, int> order, double tolerance)
    {
        Solution solution;
        do
        {
            solution = Branch(tolerance, FirstNodes, solver =>
                area.PickupsIn(order).ForEach(each => Fix(solver, each.IsOn, each.Value))
            );
        } while (solution.Values is not null && Cut(solution, out _).Count > 0);
        return solution.Values is null ? null : solution;
    }

    // A new solver each time, because SCIP can fail when it is run again after a limit.
    private Solution Branch(double tolerance, long nodes, Action<ModelSolver>? prepare = null)
    {
        using var solver = new ModelSolver(area.Model, Engine.Scip);
        prepare?.Invoke(solver);
        return solver.Solve(
            new SolveLimits
            {
                AbsoluteGap = tolerance,
                MostNodes = nodes,
                Light = true,
            },
            cancellation
        );
    }

    // Glop now and then gives up on a model for its numerics.
    private Solution? RelaxByScip()
    {
        var relaxed = new LinearModel { Objective = area.Model.Objective };
        area.Model.Variables.ToList().ForEach(variable => relaxed.Add(variable with { IsInteger = false }));
        area.Model.Rows.ToList().ForEach(row => relaxed.Add(row));
        using var solver = new ModelSolver(relaxed, Engine.Scip);
        var solution = solver.Solve(SolveLimits.None, cancellation);
        return solution.Status == SolveStatus.Optimal ? solution : null;
    }

    /// <summary>Adds the rows that a solution breaks to the model, and returns them.</summary>
    /// <param name="excessKw">By step, how far it is over the frequency limit.</param>
    private List<Row> Cut(Solution solution, out double[] excessKw)
    {
        var checks = area.Frequency.Select(rows => rows.Check(solution)).ToList();
        excessKw = [.. checks.Select(check => check.ExcessKw)];
        List<Row> cuts =
        [
            .. checks.Where(check => check.ExcessKw > ExactKw).Select(check => check.Cut()),
            .. area.Flows.SelectMany(flow => flow.Broken(solution)),
        ];
        cuts.ForEach(cut => area.Model.Add(cut));
        return cuts;
    }
}
