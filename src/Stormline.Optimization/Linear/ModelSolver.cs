using System.Diagnostics;
using System.Globalization;
using Google.OrTools.LinearSolver;
using Stormline.Optimization.Progress;
using NativeVariable = Google.OrTools.LinearSolver.Variable;

namespace Stormline.Optimization.Linear;

/// <summary>
/// The solvers of OR-Tools that serve here. HiGHS is left out: through OR-Tools its bounds and duals are wrong.
/// So is CBC, which cannot be interrupted.
/// </summary>
internal enum Engine
{
    /// <summary>Simplex, with duals. Integrality is dropped.</summary>
    Glop,
    Scip,
}

/// <summary>A model loaded into OR-Tools. Solving again after a small change starts from the last basis.</summary>
internal sealed class ModelSolver : IDisposable
{
    // Presolve would discard the last basis, and new bounds or rows leave that basis dual feasible.
    private const string WarmSimplex = "use_preprocessing:false use_dual_simplex:true";

    private const string LightScip =
        "separating/maxroundsroot = 5\nseparating/maxrounds = 0\npresolving/maxrestarts = 0\n"
        + "separating/aggregation/freq = -1\npropagating/probing/maxprerounds = 0\n";

    private static readonly TimeSpan InterruptEvery = TimeSpan.FromMilliseconds(100);

    private readonly Engine engine;
    private readonly IReadOnlyList<Variable> declared;
    private readonly Solver solver;
    private readonly List<NativeVariable> variables = [];
    private readonly List<Constraint> rows = [];
    private readonly bool hasIntegers;
    private Expression cost = Expression.Zero;

    /// <param name="cancellation">Loading a large model takes seconds, so it can be ended too.</param>
    public ModelSolver(LinearModel model, Engine engine, CancellationToken cancellation = default)
    {
        (this.engine, declared) = (engine, model.Variables);
        solver = Solver.CreateSolver(engine.ToString().ToUpperInvariant())
            ?? throw new PlatformNotSupportedException($"OR-Tools has no {engine} solver on this platform.");
        hasIntegers = engine == Engine.Scip && model.Variables.Any(variable => variable.IsInteger);
        variables.AddRange(
            model.Variables.Select(variable =>
                solver.MakeVar(variable.Lower, variable.Upper, variable.IsInteger && hasIntegers, "")
            )
        );
        foreach (var row in model.Rows)
        {
            if (cancellation.IsCancellationRequested)
            {
                solver.Dispose();
                throw new OperationCanceledException(cancellation);
            }

            Add(row);
        }

        SetObjective(model.Objective);
    }

    /// <summary>Solves a model once: by SCIP if it has integers, else by simplex.</summary>
    public static Solution Solve(LinearModel model, SolveLimits limits, CancellationToken cancellation = default)
    {
        using var solver = For(model, CancellationToken.None);
        return solver.Solve(limits, cancellation);
    }

    public static ModelSolver For(LinearModel model, CancellationToken cancellation = default) =>
        new(model, model.Variables.Any(variable => variable.IsInteger) ? Engine.Scip : Engine.Glop, cancellation);

    public int Add(Row row)
    {
        var constraint = solver.MakeConstraint(row.Lower, row.Upper);
        foreach (var term in row.Terms)
        {
            constraint.SetCoefficient(variables[term.Index], term.Coefficient);
        }

        rows.Add(constraint);
        return rows.Count - 1;
    }

    public void SetObjective(Expression newCost)
    {
        cost = newCost;
        var objective = solver.Objective();
        objective.Clear();
        foreach (var term in cost.Merged())
        {
            objective.SetCoefficient(variables[term.Index], term.Coefficient);
        }

        objective.SetOffset(cost.Constant);
        objective.SetMinimization();
    }

    public void SetBounds(int variable, double lower, double upper) => variables[variable].SetBounds(lower, upper);

    /// <summary>Offers values for some variables, which SCIP completes to a first solution.</summary>
    public void Hint(IReadOnlyList<Expression> hinted, IReadOnlyList<double> values)
    {
        if (engine == Engine.Scip && hinted.Count > 0)
        {
            solver.SetHint([.. hinted.Select(variable => variables[variable.Index])], [.. values]);
        }
    }

    /// <summary>How fast the optimum of a linear program rises with the row's right-hand side.</summary>
    public double Dual(int row) => rows[row].DualValue();

    public double ReducedCost(int variable) => variables[variable].ReducedCost();

    public Solution Solve(SolveLimits limits, CancellationToken cancellation = default)
    {
        if (cancellation.IsCancellationRequested || limits.Seconds <= 0)
        {
            return new Solution(SolveStatus.Stopped, null, null, null);
        }

        var clock = Stopwatch.StartNew();
        var status = Run(limits, Settings(limits), cancellation);
        if (engine == Engine.Glop && HasFailed())
        {
            solver.Reset();
            var rest = limits with { Seconds = limits.Seconds - clock.Elapsed.TotalSeconds };
            status = Run(rest, "use_preprocessing:true", cancellation);
        }

        if (HasFailed())
        {
            Mishaps.NoteFailedSolve();
            return new Solution(SolveStatus.Failed, null, null, null);
        }

        return status == Solver.ResultStatus.INFEASIBLE && MayBeUnbounded()
            ? InfeasibleOrUnbounded(limits, cancellation)
            : Read(status);

        // An interrupt or a time limit may be reported as abnormal too.
        bool HasFailed() =>
            status is Solver.ResultStatus.ABNORMAL or Solver.ResultStatus.MODEL_INVALID
            && !cancellation.IsCancellationRequested
            && clock.Elapsed.TotalSeconds < 0.9 * limits.Seconds;
    }

    public void Dispose() => solver.Dispose();

    // SCIP must leave Ctrl-C to the host, and complete a hint however few variables it has.
    private string Settings(SolveLimits limits) =>
        engine == Engine.Glop
            ? WarmSimplex
            : "misc/catchctrlc = FALSE\nheuristics/completesol/maxunknownrate = 1\n"
                + string.Create(CultureInfo.InvariantCulture, $"limits/absgap = {limits.AbsoluteGap}\n")
                + string.Create(CultureInfo.InvariantCulture, $"limits/totalnodes = {limits.MostNodes ?? -1}\n")
                + (limits.Light ? LightScip : "");

    private Solver.ResultStatus Run(SolveLimits limits, string settings, CancellationToken cancellation)
    {
        solver.SetTimeLimit((long)Math.Clamp(limits.Seconds * 1000, 1, int.MaxValue));
        if (!solver.SetSolverSpecificParametersAsString(settings))
        {
            throw new InvalidOperationException($"{engine} refused its settings.");
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, limits.RelativeGap);

        // An interrupt that comes before the search has begun is lost, so it is repeated.
        var solving = true;
        using var interrupter = new Timer(_ =>
        {
            lock (rows)
            {
                _ = solving && solver.InterruptSolve();
            }
        });
        try
        {
            using var registration = cancellation.Register(() => interrupter.Change(TimeSpan.Zero, InterruptEvery));
            return solver.Solve(parameters);
        }
        finally
        {
            lock (rows)
            {
                solving = false;
            }
        }
    }

    private bool MayBeUnbounded() =>
        cost.Merged()
            .Exists(term =>
                double.IsInfinity(term.Coefficient > 0 ? declared[term.Index].Lower : declared[term.Index].Upper)
            );

    // OR-Tools reports "infeasible or unbounded" as infeasible. With no objective only the first is possible.
    private Solution InfeasibleOrUnbounded(SolveLimits limits, CancellationToken cancellation)
    {
        var original = cost;
        SetObjective(Expression.Zero);
        var probe = Solve(limits, cancellation);
        SetObjective(original);
        return new Solution(probe.Values is null ? probe.Status : SolveStatus.Unbounded, null, null, null);
    }

    private Solution Read(Solver.ResultStatus status)
    {
        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            return new Solution(
                status switch
                {
                    Solver.ResultStatus.INFEASIBLE => SolveStatus.Infeasible,
                    Solver.ResultStatus.UNBOUNDED => SolveStatus.Unbounded,
                    _ => SolveStatus.Stopped,
                },
                null,
                null,
                null
            );
        }

        var optimal = status == Solver.ResultStatus.OPTIMAL;
        var objective = solver.Objective().Value();
        double? bound =
            hasIntegers ? solver.Objective().BestBound()
            : optimal ? objective
            : null;
        return new Solution(
            optimal ? SolveStatus.Optimal : SolveStatus.Stopped,
            [.. variables.Select(variable => variable.SolutionValue())],
            objective,
            bound is > -1e19 and < 1e19 ? Math.Min(bound.Value, objective) : null
        );
    }
}
