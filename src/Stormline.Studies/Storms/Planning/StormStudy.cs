using Stormline.Optimization;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;
using static System.FormattableString;

namespace Stormline.Studies.Storms.Planning;

/// <summary>
/// The rounds of a study that plans for storms: draw them, solve for each risk level, review the plan on them, and try
/// it on fresh ones.
/// </summary>
internal class StormStudy<TPlan, TReview, TTrial>(IStormPlanner<TPlan, TReview, TTrial> planner)
    : Study<StormState<TPlan, TReview, TTrial>, StormWork, StormAnswer<TReview, TTrial>>,
        IDisposable
{
    private const string PlansName = "plans";

    private readonly StormAims aims = planner.Request.Aims();
    private readonly StormShelf shelf = new(planner.Storms);
    private readonly StormSolves<TPlan, TReview, TTrial> solves = new(planner);
    private readonly StormChecks<TPlan, TReview, TTrial> checks = new(planner);

    public override StudyRequest Request => planner.Request;

    public override IReadOnlyList<string> Warnings => planner.Warnings;

    public void Dispose() => solves.Dispose();

    protected override Step<StormState<TPlan, TReview, TTrial>, StormWork> Next(
        StormState<TPlan, TReview, TTrial>? state,
        IReadOnlyList<(StormWork Work, StormAnswer<TReview, TTrial> Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var answers = done.Select(pair => pair.Answer).ToList();
        switch (state?.Task)
        {
            case null:
                var batches = StormShelf.Batches(planner.Storms.Count, StormShelf.StormsPerBlob);
                var isGiven = aims.Solve.Method == SolveMethod.Evaluate;
                return new(
                    new(StormTask.Draw) { Plans = isGiven ? [new(aims.Alphas[0], planner.Given!, null, null)] : [] },
                    shelf.Stage,
                    [.. batches.Select(batch => new StormWork(StormTask.Draw, batch.First, batch.Count))]
                );
            case StormTask.Draw or StormTask.Solve:
                return Solve(state, [.. answers.Select(one => one.Solve).OfType<Answer>()], facts, store, cancellation);
            case StormTask.Review:
                return new(
                    state with { Task = StormTask.Try, Checked = answers },
                    "testing the plan on other storms",
                    checks.PlanTrials(facts)
                );
            default:
                return new(state with { Checked = [.. state.Checked, .. answers] }, "writing the result", []);
        }
    }

    protected override StormAnswer<TReview, TTrial> Do(
        StormWork work,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        switch (work.Task)
        {
            case StormTask.Draw:
                shelf.Fill(store, work.First, work.Count);
                return new();
            case StormTask.Solve:
                return new() { Solve = solves.Of(work.First, store).Solver.Run(work.Job!, cancellation) };
            default:
                var plans = store.Read<List<AlphaPlan<TPlan>>>(PlansName);
                return checks.Do(work, plans.ConvertAll(plan => plan.Plan), store, cancellation);
        }
    }

    protected override string Label(StormWork work) =>
        work switch
        {
            { Job: { } job } => TwoStageSolver.Label(job, shelf.NameOf),
            { Task: StormTask.Replicate } => $"replication {work.First + 1}",
            { Task: StormTask.Try } when checks.TriesFreshStorms =>
                $"fresh storms {work.First + 1} to {work.First + work.Count}",
            _ => shelf.Label(work.First, work.Count),
        };

    protected override Findings? FindingsOf(StormAnswer<TReview, TTrial> answer) => answer.Solve?.ToFindings();

    protected override StudyOutput Conclude(
        StormState<TPlan, TReview, TTrial> state,
        RoundFacts facts,
        IStudyStore store
    ) => checks.Conclude(state, facts, store);

    private Step<StormState<TPlan, TReview, TTrial>, StormWork> Solve(
        StormState<TPlan, TReview, TTrial> state,
        List<Answer> answers,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var number = state.Plans.Count;
        if (number == aims.Alphas.Count || (number > 0 && facts.Stop == StopReason.Cancelled))
        {
            // They can be large, so they are stored once and not with each piece of work.
            var plans = store.Keep(PlansName, state.Plans.ToList());
            return new(new(StormTask.Review) { Plans = plans }, "checking the plan", checks.PlanReviews(facts));
        }

        var own = number == 0 ? facts : SideFacts(state.Side, answers, facts, aims.StopRuleOf(number));
        var (posed, solver) = solves.Of(number, store);
        var step = solver.Next(state.Solve, answers, own, cancellation);
        if (step.Jobs.Count == 0)
        {
            var plan = step.State.Best is { } best ? posed.Decode(best.Plan) : Unscored(posed);
            var solved = new AlphaPlan<TPlan>(aims.Alphas[number], plan, step.State.Stop, own.Standing.Gap);
            return Solve(new(StormTask.Solve) { Plans = [.. state.Plans, solved] }, [], facts, store, cancellation);
        }

        var work = step.Jobs.Select(job => new StormWork(StormTask.Solve, number, Job: job)).ToList();
        state = state with { Task = StormTask.Solve, Solve = step.State };
        return number == 0
            ? new(state, step.Stage, work, step.Tally)
            : new(
                state with { Side = new SideSolve(own.Standing, step.Tally) },
                Invariant($"comparing alpha {aims.Alphas[number]}: {step.Stage}"),
                work
            );
    }

    // For a solve that was stopped before it had scored any plan.
    private TPlan Unscored(PosedProblem<TPlan> posed) =>
        planner.Given is { } given && posed.Encode(given) is var start && posed.Problem.FirstStage.Allows(start)
            ? posed.Decode(start)
            : planner.Nothing;

    private static RoundFacts SideFacts(SideSolve? side, List<Answer> answers, RoundFacts facts, StopRule rule)
    {
        var standing = side?.Tally is { } tally
            ? side.Standing.After(tally, answers.ConvertAll(answer => answer.ToFindings()), roundSeconds: 0)
            : Standing.Start with { Gaps = facts.Standing.Gaps };
        standing = standing with { Seconds = facts.Standing.Seconds };
        return standing.Fault() is { } fault
            ? throw new InvalidOperationException(fault)
            : facts with { Standing = standing, Stop = standing.Verdict(rule) };
    }
}
