using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>
/// Benders' method on the linear relaxation of the recourse. It gives an early bound, and multipliers from which the
/// scenario methods start. For <c>auto</c> it then goes on with an integer first stage.
/// </summary>
internal sealed record CutPhase : Phase
{
    // Cuts are taken between the best point so far and the master's, which alone would swing from corner to corner.
    private const double StepToMaster = 0.35;
    private const double ShareInside = 0.1;
    private const double LeastProgress = 0.02;
    private const int MostIdleRounds = 8;
    private const int NewestKept = 3;
    private const int SearchEvery = 4;
    private const int PatienceRounds = 10;
    private const int MostBlamed = 10;

    public required double[] Point { get; init; }

    /// <summary>The point with the least relaxed cost so far, and that cost.</summary>
    public required double[] Centre { get; init; }

    public double? CentreCost { get; init; }

    public IReadOnlyList<Cut> Cuts { get; init; } = [];

    /// <summary>The master's bound in each round.</summary>
    public IReadOnlyList<double?> Bounds { get; init; } = [];

    /// <summary>Set once the relaxation is solved, and the master has integers.</summary>
    public Multipliers? Multipliers { get; init; }

    /// <summary>Kept with the multipliers, since a better plan may yet be found, and fix more variables.</summary>
    public ReducedCosts? ReducedCosts { get; init; }

    public static Phase Start(Agenda agenda, double[] plan)
    {
        // At a corner the duals are arbitrary, and cuts are weak. Just inside they see the worth of every variable.
        var point = plan.Towards(Inside(agenda), ShareInside);
        return new CutPhase { Point = point, Centre = point }.Ask(agenda);
    }

    public override Phase? Advance(Agenda agenda, Answer answer)
    {
        var cost = RelaxedCost(agenda, answer);
        var improved = cost < (CentreCost ?? double.PositiveInfinity);
        var fresh = answer.Cuts.Select(found => found.Cut).Where(IsNew()).ToList();
        var next = this with
        {
            Cuts = [.. Cuts, .. fresh],
            Centre = improved ? Point : Centre,
            CentreCost = improved ? cost : CentreCost,
        };
        var master = CutMaster.Solve(agenda, next.Cuts, integer: Multipliers is not null, Point);
        if (master.Status == SolveStatus.Infeasible && agenda.Best is null)
        {
            agenda.Impossible = next.WhyNoPlan(agenda);
            return null;
        }

        var isStuck = IsStuck(agenda, master);
        agenda.Prove(master.Bound);
        next = next with { Bounds = [.. Bounds, master.Bound] };
        if (master.Point is not { } point || isStuck || next.IsSpent(agenda, master))
        {
            return next.HandOver(agenda, master);
        }

        if (Multipliers is not null)
        {
            var plan = agenda.FirstStage.Rounded(point);
            agenda.Score(plan);
            return (next with { Point = plan }).Ask(agenda);
        }

        if (next.Bounds.Count % SearchEvery == 0 && !agenda.Problem.IsCoarse)
        {
            agenda.Explore(point);
        }

        // When the last cuts taught nothing, or no point is known to be feasible, go all the way.
        var step = fresh.Count == 0 || next.CentreCost is null ? 1 : StepToMaster;
        return (next with { Point = next.Centre.Towards(point, step), Cuts = Aged(next.Cuts, master) }).Ask(agenda);
    }

    // Each variable as far from its bounds as the first-stage rows allow for all at once.
    private static double[] Inside(Agenda agenda)
    {
        var model = new LinearModel();
        var x = agenda.FirstStage.AddTo(model);
        var least = model.Share();
        var depths = agenda
            .FirstStage.Variables.Select(
                (variable, index) =>
                {
                    var (depth, half) = (model.Share(), Math.Min(1, (variable.Upper - variable.Lower) / 2));
                    model.Add(depth >= least);
                    model.Add((x[index] - (half * depth)).Between(variable.Lower, double.PositiveInfinity));
                    model.Add((x[index] + (half * depth)).Between(double.NegativeInfinity, variable.Upper));
                    return depth;
                }
            )
            .ToList();
        model.Objective = -Expression.Sum(depths) - (100.0 * x.Length * least);
        using var solver = new ModelSolver(model, Engine.Glop);
        var limits = new SolveLimits(agenda.SecondsLeft / 4);
        return solver.Solve(limits, agenda.Cancellation).Values?[..x.Length] ?? new double[x.Length];
    }

    // Cuts that have long had no weight go, but for the newest few of each part.
    private static IReadOnlyList<Cut> Aged(IReadOnlyList<Cut> cuts, MasterSolution master)
    {
        if (master.Duals.Length == 0)
        {
            return cuts;
        }

        var aged = cuts.Zip(master.Duals, (cut, dual) => cut with { Idle = dual > 1e-9 ? 0 : cut.Idle + 1 });
        return
        [
            .. aged.GroupBy(cut => cut.Part)
                .SelectMany(ofPart =>
                    ofPart
                        .SkipLast(NewestKept)
                        .Where(cut => cut.Idle <= MostIdleRounds || cut.IsFeasibility)
                        .Concat(ofPart.TakeLast(NewestKept))
                ),
        ];
    }

    // Where only the integers of the recourse rule the plans out, scoring found that, and no cut names a scenario.
    private string WhyNoPlan(Agenda agenda)
    {
        var blamed = Cuts.Where(cut => cut.IsFeasibility)
            .Select(cut => agenda.Problem.NameOf(cut.Part.Scenario))
            .Distinct()
            .Take(MostBlamed)
            .ToList();
        return blamed.Count == 0
            ? Agenda.NoFeasiblePlan
            : $"{Agenda.NoFeasiblePlan} These rule plans out: {string.Join(", ", blamed)}.";
    }

    // A cut is worth keeping only if it lifts its part's cost at the point where it was taken.
    private Func<Cut, bool> IsNew()
    {
        var known = Cuts.Where(cut => !cut.IsFeasibility)
            .GroupBy(cut => cut.Part)
            .ToDictionary(cuts => cuts.Key, cuts => cuts.Max(cut => cut.At(Point)));
        return cut =>
            cut.IsFeasibility
            || !known.TryGetValue(cut.Part, out var value)
            || cut.At(Point) > value + (1e-9 * Math.Max(1, Math.Abs(value)));
    }

    private double? RelaxedCost(Agenda agenda, Answer answer)
    {
        var problem = agenda.Problem;
        var costs = answer
            .Cuts.Where(cut => cut.Cost is not null)
            .ToLookup(cut => cut.Cut.Part.Scenario, cut => cut.Cost.GetValueOrDefault());
        return agenda.Active.All(scenario => costs[scenario].Count() == problem.PartsOf(scenario))
            ? problem.FirstStage.CostOf(Point)
                + Risk.Cvar(
                    [.. problem.Probabilities.Select((_, scenario) => costs[scenario].Sum())],
                    problem.Probabilities,
                    problem.Alpha
                )
            : null;
    }

    // An integer master that proved little in its time would only start over, with more cuts and less time.
    private bool IsStuck(Agenda agenda, MasterSolution master) =>
        Multipliers is not null
        && master.Status == SolveStatus.Stopped
        && !(master.Bound - agenda.Bound > LeastProgress * agenda.GapAbove(agenda.Bound));

    // The relaxation is done when what it could still add to the bound is little of the gap, or it adds too slowly.
    private bool IsSpent(Agenda agenda, MasterSolution master)
    {
        var worthwhile = Math.Max(0.1 * agenda.GapAbove(master.Bound), 0.1 * agenda.AllowedGap);
        var isPlanKnown = Bounds.Count > SearchEvery + 1 || Multipliers is not null;
        var tolerance =
            isPlanKnown && agenda.Best is not null
                ? Math.Min(worthwhile, Math.Max(0.002 * agenda.Scale, 0.1 * agenda.AllowedGap))
                : 1e-7 * agenda.Scale;

        // A master that leaves out the scored plans goes on rising past the relaxation's optimum.
        var isCapped = Multipliers is null || agenda.Excluded.Count == 0;
        var lately = Bounds.Count > PatienceRounds ? master.Bound - Bounds[^(PatienceRounds + 1)] : null;
        return (isCapped && CentreCost - master.Bound <= tolerance)
            || lately <= (isCapped ? 0.2 * tolerance : worthwhile)
            || (Bounds.Count > 3 * PatienceRounds && master.Bound is null);
    }

    private Phase? HandOver(Agenda agenda, MasterSolution master)
    {
        if (master.Point is { } point)
        {
            agenda.Explore(point);
        }

        if (agenda.Problem.IsCoarse && agenda.Settings.Method == SolveMethod.Auto)
        {
            agenda.Explore(agenda.Best?.Plan ?? Centre);
            return null;
        }

        var multipliers = Multipliers ?? Multipliers.FromCuts(agenda, Cuts, master);
        var reducedCosts = ReducedCosts ?? master.ReducedCosts;
        agenda.Fixed = [.. reducedCosts?.Fixed(agenda) ?? []];
        var (method, last) = (agenda.Settings.Method, master.Point ?? Centre);
        if (method != SolveMethod.Auto)
        {
            return method == SolveMethod.ProgressiveHedging
                ? HedgingPhase.Start(agenda, multipliers, last)
                : DualPhase.Start(agenda, multipliers);
        }

        var hasIntegers = agenda.FirstStage.Variables.Any(variable => variable.IsInteger);
        if (Multipliers is null && hasIntegers && agenda.Nearest(last) is { } plan)
        {
            return new CutPhase
            {
                Point = plan,
                Centre = plan,
                Cuts = Cuts,
                Multipliers = multipliers,
                ReducedCosts = reducedCosts,
            }.Ask(agenda);
        }

        return WholePhase.Suits(agenda)
            ? WholePhase.Start(agenda, agenda.Best?.Plan, multipliers)
            : DualPhase.Start(agenda, multipliers);
    }

    private CutPhase Ask(Agenda agenda)
    {
        agenda.Stage = Multipliers is null ? "bounding by linear cuts" : "bounding by cuts at plans";
        agenda.Point = Point;
        agenda.Errands.AddRange(agenda.Active.Select(scenario => new CutErrand([scenario])));
        return this;
    }
}
