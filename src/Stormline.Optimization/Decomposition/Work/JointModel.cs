using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>The first stage and the recourse of some scenarios, in one model.</summary>
internal sealed class JointModel
{
    // Tangents to the proximal parabola, at these shares of the variable's reach on each side of the centre.
    private static readonly double[] Tangents = [1, 0.5, 0.25, 0.125, 0.06, 0.03, 0.01, 0.003, 0.001];

    private readonly ITwoStageProblem problem;
    private readonly IReadOnlyList<int> scenarios;
    private readonly LinearModel model = new();
    private readonly Expression[] firstStage;
    private readonly Expression[][] parts;

    private JointModel(
        ITwoStageProblem problem,
        IReadOnlyList<int> scenarios,
        Job job,
        Func<int, bool> included,
        CancellationToken cancellation
    )
    {
        (this.problem, this.scenarios) = (problem, scenarios);
        firstStage = problem.FirstStage.AddTo(model);
        Restrict(job.Fixed);
        parts =
        [
            .. scenarios.Select(
                (scenario, place) =>
                    problem
                        .Parts(scenario)
                        .Where(_ => included(place))
                        .Select(Add)
                        .ToArray()
            ),
        ];

        Expression Add(Part part)
        {
            cancellation.ThrowIfCancellationRequested();
            return problem.AddPart(model, firstStage, part, job.Exact.Contains(part));
        }
    }

    public static Solved SolveWhole(
        ITwoStageProblem problem,
        WholeErrand errand,
        Job job,
        CancellationToken cancellation
    )
    {
        int[] all = [.. Enumerable.Range(0, problem.Probabilities.Count)];
        var joint = new JointModel(problem, all, job, _ => true, cancellation);
        var risk = new RiskRows(
            joint.model,
            [.. joint.parts.Select(Expression.Sum)],
            problem.Probabilities,
            problem.Alpha
        );
        joint.model.Objective = problem.FirstStage.CostOn(joint.firstStage) + risk.Cvar;

        // SCIP divides by the smaller of objective and bound, and the requested gap by the objective.
        var gap = problem.IsAlwaysFeasibleAtACost ? errand.Gap / Math.Max(1 - errand.Gap, 0.01) : errand.Gap;
        using var solver = ModelSolver.For(joint.model, cancellation);
        var solution = joint.Solve(solver, errand.Hint, new SolveLimits(errand.Seconds, gap), cancellation);
        return joint.Read(solution, bundle: 0, pulled: false, weights: null, cancellation);
    }

    public static Solved SolveBundle(
        ITwoStageProblem problem,
        BundleErrand errand,
        Job job,
        CancellationToken cancellation
    )
    {
        // A scenario with no weight matters only if it can rule a plan out.
        var joint = new JointModel(
            problem,
            errand.Scenarios,
            job,
            place => errand.Weights[place] > 0 || !problem.IsAlwaysFeasibleAtACost,
            cancellation
        );
        joint.Restrict(errand.Box);
        foreach (var plan in job.Excluded.Where(_ => errand.Bounds()))
        {
            joint.model.Add(FirstStage.Excluding(plan, joint.firstStage));
        }

        joint.model.Objective =
            Expression.Dot(errand.Prices, joint.firstStage)
            + Expression.Dot(errand.Weights, [.. joint.parts.Select(Expression.Sum)])
            + (errand.Pull is { } pull ? joint.Proximal(pull) : 0);
        using var solver = ModelSolver.For(joint.model, cancellation);
        var solution = joint.Solve(
            solver,
            errand.Hint,
            new SolveLimits(errand.Seconds) { AbsoluteGap = errand.AbsoluteGap, Light = true },
            cancellation
        );
        return joint.Read(solution, errand.Bundle, errand.Pull is not null, errand.Weights, cancellation);
    }

    private void Restrict(IReadOnlyList<Restriction> box)
    {
        foreach (var (variable, lower, upper) in box)
        {
            model.Add(firstStage[variable].Between(lower ?? double.NegativeInfinity, upper ?? double.PositiveInfinity));
        }
    }

    private Solution Solve(ModelSolver solver, double[]? hint, SolveLimits limits, CancellationToken cancellation)
    {
        if (hint is not null)
        {
            solver.Hint(firstStage, hint);
        }

        return solver.Solve(limits, cancellation);
    }

    // Exactly linear for a binary, and a maximum of tangents for any other variable.
    private Expression Proximal(Pull pull) =>
        Expression.Sum(
            firstStage.Select(
                (x, index) =>
                {
                    var (variable, centre, strength) = (
                        problem.FirstStage.Variables[index],
                        pull.Centre[index],
                        pull.Strength[index]
                    );
                    if (variable.IsBinary)
                    {
                        return strength * (0.5 - centre) * x;
                    }

                    var reach = Math.Min(variable.Upper - variable.Lower, 100 * (1 + Math.Abs(centre)));
                    var halfSquare = model.Continuous();
                    foreach (var offset in Tangents.SelectMany(share => new[] { share * reach, -share * reach }))
                    {
                        model.Add(halfSquare >= (offset * (x - centre)) - (offset * offset / 2));
                    }

                    return strength * halfSquare;
                }
            )
        );

    private Solved Read(Solution solution, int bundle, bool pulled, double[]? weights, CancellationToken cancellation)
    {
        var solved = new Solved(bundle, pulled, solution.Status, pulled ? null : solution.Bound, null, null);
        if (solution.Values is null)
        {
            return solved;
        }

        var plan = problem.FirstStage.Rounded(solution.Values.Take(firstStage.Length));
        var modelled = parts.Select(ofScenario => ofScenario.Select(part => solution[part]).ToArray()).ToList();
        try
        {
            // The model's cost is not the true one where it is relaxed, or where nothing pushes it down.
            var costs = scenarios
                .Select(
                    (scenario, place) =>
                        (problem.IsRelaxed || weights?[place] == 0 ? problem.Score(scenario, plan, cancellation) : null)
                        ?? modelled[place]
                )
                .ToList();
            weights ??= Risk.TailWeights(
                [.. costs.Select(ofScenario => ofScenario.Sum())],
                problem.Probabilities,
                problem.Alpha
            );
            var loose = modelled.SelectMany(
                (ofScenario, place) =>
                    ofScenario.Select(
                        (cost, number) =>
                            new Looseness(
                                new Part(scenarios[place], number),
                                weights[place] * (costs[place][number] - cost - (1e-7 * Math.Abs(cost)))
                            )
                    )
            );
            return solved with
            {
                Plan = plan,
                Costs = [.. costs.Select(ofScenario => ofScenario.Sum())],
                Loose = [.. loose.Where(part => part.Amount > 1e-6)],
            };
        }
        catch (OperationCanceledException)
        {
            return solved with { Plan = plan };
        }
    }
}
