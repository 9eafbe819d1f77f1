using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Studies.Preparedness.Model;
using Stormline.Studies.Preparedness.Review;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness;

/// <summary>The rounds of a preparedness study: draw the storms, solve for each alpha, then review the plans.</summary>
internal sealed class PreparednessStudy(PreparednessCase input)
    : Study<PreparednessState, PreparednessWork, PreparednessAnswer>,
        IDisposable
{
    private const int MostSchedulesKept = 100;
    private const int MostBatches = 200;
    private const int LeastBatch = 5;

    private readonly StormShelf shelf = new(input.Storms);
    private readonly Lock gate = new();
    private (int Run, PreparednessProblem Problem, TwoStageSolver Solver)? solving;

    public override StudyRequest Request => input.Request;

    public override IReadOnlyList<string> Warnings => input.Warnings;

    private bool HasFreshStorms => input.Storms.IsSampled && input.Request.Validation.FreshStorms > 0;

    public static PreparednessStudy Load(JsonObject json, InputFiles files) => new(PreparednessCase.Read(json, files));

    public void Dispose() => solving?.Solver.Dispose();

    protected override Step<PreparednessState, PreparednessWork> Next(
        PreparednessState? state,
        IReadOnlyList<(PreparednessWork Work, PreparednessAnswer Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        if (state is null)
        {
            var given =
                input.Request.Solve.Method == SolveMethod.Evaluate
                    ? new AlphaPlan(input.Alphas[0], input.Given!, null, null)
                    : null;
            return new(
                new(given is null ? [] : [given]),
                shelf.Stage,
                Batches(PreparednessTask.Draw, input.Storms.Count, StormShelf.StormsPerBlob)
            );
        }

        if (state.Reviewed is not null)
        {
            return new(state with { Reviewed = [.. done.Select(pair => pair.Answer)] }, "writing the result", []);
        }

        var isCancelled = facts.Stop == StopReason.Cancelled;
        return state.Plans.Count == input.Alphas.Count || (isCancelled && state.Plans.Count > 0)
            ? Review(state.Plans, isCancelled)
            : Solve(state, [.. done.Select(pair => pair.Answer.Solve).OfType<Answer>()], facts, store, cancellation);
    }

    protected override PreparednessAnswer Do(PreparednessWork work, IStudyStore store, CancellationToken cancellation)
    {
        var numbers = Enumerable.Range(work.First, work.Count);
        switch (work.Task)
        {
            case PreparednessTask.Draw:
                shelf.Fill(store, work.First, work.Count);
                return new PreparednessAnswer();
            case PreparednessTask.Solve:
                return new PreparednessAnswer
                {
                    Solve = Solving(work.First, store).Solver.Run(work.Job!, cancellation),
                };
            case PreparednessTask.Review:
                return new PreparednessAnswer
                {
                    Reviews = [.. numbers.Select(number => shelf.Named(number, () => Reviewed(number)))],
                };
            default:
                return new PreparednessAnswer
                {
                    Trials = [.. numbers.TakeWhile(_ => !cancellation.IsCancellationRequested).Select(Tried)],
                };
        }

        // The result is made of these schedules, so a cancellation does not cut them short.
        StormReview Reviewed(int number)
        {
            var schedule = new Scheduler(Stored(store, number), work.Plans![0], CancellationToken.None).Best();
            store.Keep(ScheduleBlob(number), StormSchedule.Of(schedule));
            return StormReview.Of(input, schedule, cancellation);
        }

        StormOutcome[] Tried(int number)
        {
            var outage = HasFreshStorms
                ? input.OutageOf(input.Storms.Draw(number, sample: 1), number, sample: 1)
                : Stored(store, number);
            return
            [
                .. work.Plans!.Select(plan => new Scheduler(outage, plan, CancellationToken.None))
                    .Select(scheduler => StormReview.OutcomeOf(HasFreshStorms ? scheduler.Quick() : scheduler.Best())),
            ];
        }
    }

    protected override string Label(PreparednessWork work) =>
        work switch
        {
            { Job: { } job } => TwoStageSolver.Label(job, shelf.NameOf),
            { Task: PreparednessTask.Try } when HasFreshStorms =>
                $"fresh storms {work.First + 1} to {work.First + work.Count}",
            _ => shelf.Label(work.First, work.Count),
        };

    protected override Findings? FindingsOf(PreparednessAnswer answer) => answer.Solve?.ToFindings();

    protected override StudyOutput Conclude(PreparednessState state, RoundFacts facts, IStudyStore store)
    {
        var summary = new PreparednessSummary(input, state.Plans, state.Reviewed!);
        var schedules = summary
            .WorstFirst.Take(MostSchedulesKept)
            .Select(number => store.Read<StormSchedule>(ScheduleBlob(number)))
            .ToList();
        var json = JsonSerializer.Serialize(new { SchemaVersion = 1, Schedules = schedules }, StudyJson.Options);
        var storms = Enumerable.Range(0, input.Storms.Count).Select(number => StormShelf.Read(store, number)).ToList();
        return new StudyOutput(
            summary.ToResult(facts.Standing.Bound, schedules[0]),
            [new("schedules.json", json), .. shelf.Files(storms, input.ExposedLines)]
        );
    }

    private static string ScheduleBlob(int number) => $"schedules/{number:D5}";

    private static List<PreparednessWork> Batches(
        PreparednessTask task,
        int count,
        int size,
        IReadOnlyList<Staging>? plans = null
    ) =>
        [
            .. StormShelf
                .Batches(count, size)
                .Select(batch => new PreparednessWork(task, batch.First, batch.Count, Plans: plans)),
        ];

    private Step<PreparednessState, PreparednessWork> Solve(
        PreparednessState state,
        List<Answer> answers,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var run = state.Plans.Count;
        var own = run == 0 ? facts : SideFacts(state.Side, answers, facts);
        var (problem, solver) = Solving(run, store);
        var step = solver.Next(state.Solve, answers, own, cancellation);
        if (step.Jobs.Count > 0)
        {
            var work = step.Jobs.Select(job => new PreparednessWork(PreparednessTask.Solve, run, Job: job)).ToList();
            return run == 0
                ? new(new(state.Plans, step.State), step.Stage, work, step.Tally)
                : new(
                    new(state.Plans, step.State, new SideSolve(own.Standing, step.Tally)),
                    FormattableString.Invariant($"comparing alpha {input.Alphas[run]}: {step.Stage}"),
                    work
                );
        }

        var staging = step.State.Best is { } best
            ? problem.Variables.ToStaging(best.Plan)
            : StormReview.Unprepared(input.Rules);
        return Next(
            new([.. state.Plans, new(input.Alphas[run], staging, step.State.Stop, own.Standing.Gap)]),
            [],
            facts,
            store,
            cancellation
        );
    }

    // A round lasts about as long as its longest job, or as its jobs take on all slots.
    private RoundFacts SideFacts(SideSolve? side, List<Answer> answers, RoundFacts facts)
    {
        var seconds = answers.ConvertAll(answer => answer.Seconds.Values.Sum());
        var standing = side?.Tally is { } tally
            ? side.Standing.After(
                tally,
                answers.ConvertAll(answer => answer.ToFindings()),
                Math.Max(seconds.Max(), seconds.Sum() / facts.Slots)
            )
            : Standing.Start;
        return facts with { Standing = standing, Stop = standing.Verdict(input.Request.Solve.ToStopRule()) };
    }

    private Step<PreparednessState, PreparednessWork> Review(IReadOnlyList<AlphaPlan> plans, bool isCancelled)
    {
        var trials =
            isCancelled ? 0
            : HasFreshStorms ? input.Request.Validation.FreshStorms
            : input.Request.Validation.Alphas.Count > 0 ? input.Storms.Count
            : 0;
        return new(
            new(plans, Reviewed: []),
            "checking the plan",
            [
                .. Batches(
                    PreparednessTask.Review,
                    input.Storms.Count,
                    1 + (input.Storms.Count / MostBatches),
                    [plans[0].Staging]
                ),
                .. Batches(
                    PreparednessTask.Try,
                    trials,
                    LeastBatch + (trials / MostBatches),
                    [.. plans.Select(plan => plan.Staging)]
                ),
            ]
        );
    }

    private Outage Stored(IStudyStore store, int number) => input.OutageOf(StormShelf.Read(store, number), number);

    // Built once in each process for each alpha, from the stored storms.
    private (PreparednessProblem Problem, TwoStageSolver Solver) Solving(int run, IStudyStore store)
    {
        lock (gate)
        {
            if (solving?.Run != run)
            {
                solving?.Solver.Dispose();
                var outages = Enumerable.Range(0, input.Storms.Count).Select(number => Stored(store, number));
                var problem = new PreparednessProblem(input.Rules, [.. outages], input.Alphas[run]);
                var options = input.Request.Solve;
                var settings = (
                    options.Method == SolveMethod.Evaluate ? options with { Method = SolveMethod.Auto } : options
                ).ToSettings(input.Given is { } given ? problem.Variables.ToPlan(given) : null);
                solving = (run, problem, new TwoStageSolver(problem, settings));
            }

            return (solving.Value.Problem, solving.Value.Solver);
        }
    }
}
