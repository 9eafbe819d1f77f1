using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;

namespace Stormline.Studies.Smps;

/// <summary>Solves a two-stage problem given in SMPS files.</summary>
internal sealed class SmpsStudy(
    SmpsRequest request,
    SmpsProblem problem,
    double[]? given,
    IReadOnlyList<string> warnings
) : Study<SolveState, Job, Answer>, IDisposable
{
    private readonly TwoStageSolver solver = new(problem, request.Solve.ToSettings(given));

    public override StudyRequest Request => request;

    public override IReadOnlyList<string> Warnings => warnings;

    public static SmpsStudy Load(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var warnings = new List<string>();
        var request = RequestReader.Read<SmpsRequest>(json, errors);
        request.Solve.CheckPlanGiven(json, errors);
        request = request with
        {
            Time = request.Time ?? Beside(request.Problem, files, "tim", "time"),
            Stoch = request.Stoch ?? Beside(request.Problem, files, "sto", "stoch"),
        };
        var core = errors.Try(() => CoreReader.Read(files.Open(request.Problem, "$.problem"), warnings));
        var (time, stoch) = (
            errors.Try(() => files.Open(request.Time, "$.time")),
            errors.Try(() => files.Open(request.Stoch, "$.stoch"))
        );
        var problem =
            core is null || time is null || stoch is null
                ? null
                : errors.Try(() =>
                {
                    var stages = Stages.Read(time, core);
                    return new SmpsProblem(core, stages, StochReader.Read(stoch, core, stages), request.Risk.Alpha);
                });
        var given = problem is null ? null : GivenPlan(request, problem, errors);
        return problem is null || errors.Any
            ? throw errors.ToException()
            : new SmpsStudy(request, problem, given, warnings);
    }

    public void Dispose() => solver.Dispose();

    protected override Step<SolveState, Job> Next(
        SolveState? state,
        IReadOnlyList<(Job Work, Answer Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var step = solver.Next(state, done.Select(pair => pair.Answer), facts, cancellation);
        return new(step.State, step.Stage, step.Jobs, step.Tally);
    }

    protected override Answer Do(Job work, IStudyStore store, CancellationToken cancellation) =>
        solver.Run(work, cancellation);

    protected override string Label(Job work) => TwoStageSolver.Label(work, problem.NameOf);

    protected override Findings FindingsOf(Answer answer) => answer.ToFindings();

    protected override StudyOutput Conclude(SolveState state, RoundFacts facts, IStudyStore store)
    {
        var best = state.Best;
        var rejected =
            best is null && state.Rejected is { } rejection
                ? $"The {(request.Solve.Method == SolveMethod.Evaluate ? "given" : "last")} plan is "
                    + $"infeasible in these scenarios: {NameList.Of(rejection.Scenarios)}."
                : null;
        if ((state.Impossible ?? (request.Solve.Method == SolveMethod.Evaluate ? rejected : null)) is { } reason)
        {
            throw new InputException(request.Problem, reason);
        }

        return new StudyOutput(
            new SmpsResult
            {
                Kind = request.Kind,
                Request = request,
                Objective = best?.Objective,
                Bound = facts.Standing.Bound,
                StopReason = state.Stop,
                Warnings = best is null ? [.. warnings, $"No feasible plan was found. {rejected}".Trim()] : warnings,
                Problem = problem.Size,
                FirstStage =
                [
                    .. problem.FirstStageNames.Zip(best?.Plan ?? [], (name, value) => new ColumnValue(name, value)),
                ],
                FirstStageCost = best is null ? null : problem.FirstStage.CostOf(best.Plan),
                Scenarios =
                [
                    .. (best?.ScenarioCosts ?? []).Select(
                        (cost, scenario) =>
                            new ScenarioCost(problem.NameOf(scenario), problem.Probabilities[scenario], cost)
                    ),
                ],
            },
            []
        );
    }

    private static string Beside(string core, InputFiles files, string ending, string longEnding) =>
        files.TryOpen(Path.ChangeExtension(core, ending)) is null
        && files.TryOpen(Path.ChangeExtension(core, longEnding)) is not null
            ? Path.ChangeExtension(core, longEnding)
            : Path.ChangeExtension(core, ending);

    private static double[]? GivenPlan(SmpsRequest request, SmpsProblem problem, InputErrors errors)
    {
        if (request.Plan is not { } values)
        {
            return null;
        }

        var names = problem.FirstStageNames;
        foreach (var unknown in values.Keys.Except(names))
        {
            errors.Add($"$.plan.{unknown}", $"This is not a first-stage column.{Spelling.Suggest(unknown, names)}");
        }

        double[] plan = [.. names.Select(name => values.GetValueOrDefault(name))];
        if (request.Solve.Method == SolveMethod.Evaluate && !problem.FirstStage.Allows(plan))
        {
            errors.Add("$.plan", "The plan breaks a bound, the integrality or a row of the first stage.");
        }

        return plan;
    }
}
