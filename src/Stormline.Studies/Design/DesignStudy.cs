using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Studies.Design.Model;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Design.Review;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design;

/// <summary>The rounds of a design: draw the storms, solve, then review the plan on them and on fresh ones.</summary>
internal sealed class DesignStudy(DesignCase input) : Study<DesignState, DesignWork, DesignAnswer>, IDisposable
{
    // A batch of storms is sized by the feeder, to take a second or so.
    private const int NodeStormsPerBatch = 6_000;

    private readonly StormShelf shelf = new(input.Storms);
    private readonly Lock gate = new();
    private (DesignProblem Problem, TwoStageSolver Solver)? solving;

    public override StudyRequest Request => input.Request;

    public override IReadOnlyList<string> Warnings => input.Warnings;

    public static DesignStudy Load(JsonObject json, InputFiles files) => new(DesignCase.Read(json, files));

    public void Dispose() => solving?.Solver.Dispose();

    protected override Step<DesignState, DesignWork> Next(
        DesignState? state,
        IReadOnlyList<(DesignWork Work, DesignAnswer Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        if (state is null)
        {
            return new(
                new DesignState(),
                shelf.Stage,
                Batches(DesignTask.Draw, input.Storms.Count, StormShelf.StormsPerBlob)
            );
        }

        if (state.Chosen is not null)
        {
            return new(state with { Reviewed = [.. done.Select(pair => pair.Answer)] }, "writing the result", []);
        }

        if (input.Request.Solve.Method == SolveMethod.Evaluate)
        {
            return Review(new DesignState(Chosen: input.Given), facts);
        }

        var (problem, solver) = Solving(store);
        var step = solver.Next(
            state.Solve,
            done.Select(pair => pair.Answer.Solve).OfType<Answer>(),
            facts,
            cancellation
        );
        if (step.Jobs.Count > 0)
        {
            return new(
                new DesignState(step.State),
                step.Stage,
                [.. step.Jobs.Select(job => new DesignWork(DesignTask.Solve, Job: job))],
                step.Tally
            );
        }

        var chosen = step.State.Best is { } best ? problem.Variables.ToInvestment(best.Plan) : input.Space.Nothing;
        return Review(new DesignState(Chosen: chosen, Stop: step.State.Stop), facts);
    }

    protected override DesignAnswer Do(DesignWork work, IStudyStore store, CancellationToken cancellation)
    {
        var numbers = Enumerable.Range(work.First, work.Count);
        switch (work.Task)
        {
            case DesignTask.Draw:
                shelf.Fill(store, work.First, work.Count);
                return new DesignAnswer();
            case DesignTask.Solve:
                return new DesignAnswer { Solve = Solving(store).Solver.Run(work.Job!, cancellation) };
            case DesignTask.Review:
                var reviewer = new PlanReviewer(input, work.Plan!, cancellation);
                return new DesignAnswer
                {
                    Reviews =
                    [
                        .. numbers.Select(number => shelf.Named(number, () => reviewer.Review(Storm(store, number)))),
                    ],
                };
            case DesignTask.Validate:
                return new DesignAnswer
                {
                    Fresh = Validation.CostOnFreshStorms(input, work.Plan!, numbers, cancellation),
                };
            default:
                return new DesignAnswer
                {
                    Replicate = Validation.Replicate(input, work.Plan!, work.First, cancellation),
                };
        }
    }

    protected override string Label(DesignWork work) =>
        work switch
        {
            { Job: { } job } => TwoStageSolver.Label(job, shelf.NameOf),
            { Task: DesignTask.Replicate } => $"replication {work.First + 1}",
            { Task: DesignTask.Validate } => $"fresh storms {work.First + 1} to {work.First + work.Count}",
            _ => shelf.Label(work.First, work.Count),
        };

    protected override Findings? FindingsOf(DesignAnswer answer) => answer.Solve?.ToFindings();

    protected override StudyOutput Conclude(DesignState state, RoundFacts facts, IStudyStore store)
    {
        var storms = Storms(store);
        var result = new DesignSummary(input, state.Chosen!, storms, state.Reviewed!).ToResult(
            facts.Standing.Bound,
            state.Stop
        );
        var stepped = storms.ConvertAll(storm => storm.InWholeSteps());
        return new StudyOutput(result, [.. shelf.Files(stepped, input.ExposedLines)]);
    }

    private static List<DesignWork> Batches(DesignTask task, int count, int size, Investment? plan = null) =>
        [
            .. StormShelf
                .Batches(count, size)
                .Select(batch => new DesignWork(task, batch.First, batch.Count, Plan: plan)),
        ];

    private Step<DesignState, DesignWork> Review(DesignState state, RoundFacts facts)
    {
        var validation =
            input.Storms.IsSampled && facts.Stop != StopReason.Cancelled
                ? input.Request.Validation
                : new ValidationOptions { FreshStorms = 0 };
        var size = Math.Clamp(NodeStormsPerBatch / input.Network.Nodes.Length, 1, StormShelf.StormsPerBlob);

        // A review can take far longer than a score, so its batches are smaller while slots would otherwise wait.
        var reviewed = Math.Clamp(input.Storms.Count / (2 * facts.Slots), (size + 3) / 4, size);
        return new(
            state,
            "checking the plan",
            [
                .. Batches(DesignTask.Replicate, validation.Replications, 1, state.Chosen),
                .. Batches(DesignTask.Review, input.Storms.Count, reviewed, state.Chosen),
                .. Batches(
                    DesignTask.Validate,
                    validation.FreshStorms,
                    Math.Max(size, validation.FreshStorms / 200),
                    state.Chosen
                ),
            ]
        );
    }

    private StormTimeline Storm(IStudyStore store, int number) => new(StormShelf.Read(store, number), input.Rules);

    private List<StormTimeline> Storms(IStudyStore store) =>
        [.. Enumerable.Range(0, input.Storms.Count).Select(number => Storm(store, number))];

    // Built once in each process, from the stored storms.
    private (DesignProblem Problem, TwoStageSolver Solver) Solving(IStudyStore store)
    {
        lock (gate)
        {
            if (solving is null)
            {
                var problem = new DesignProblem(input.Space, input.Rules, Storms(store));
                var start = input.Given is { } given ? problem.Variables.ToPlan(given) : null;
                solving = (problem, new TwoStageSolver(problem, input.Request.Solve.ToSettings(start)));
            }

            return solving.Value;
        }
    }
}
