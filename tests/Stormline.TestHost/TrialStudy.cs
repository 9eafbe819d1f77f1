using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.TestHost;

internal sealed record TrialRequest : StudyRequest
{
    [Range(1, 10_000)]
    public int Rounds { get; init; } = 3;

    [Range(1, 1_000)]
    public int Scenarios { get; init; } = 2;

    public double Optimum { get; init; } = 100;

    /// <summary>A file that holds a number to add to <see cref="Optimum"/>.</summary>
    public string? Extra { get; init; }

    /// <summary>How long each piece of work waits.</summary>
    public double WaitSeconds { get; init; }

    /// <summary>The size of a problem that each piece of work solves, to keep a core busy.</summary>
    public int? KnapsackItems { get; init; }

    /// <summary>A folder through which a test watches and steers the work, from any process.</summary>
    public string? Stage { get; init; }

    /// <summary>Work in this round does not end while the stage has a file <c>hold</c>.</summary>
    public int? HoldRound { get; init; }

    /// <summary>This scenario throws in the last round while the stage has a file <c>break</c>.</summary>
    public int? BrokenScenario { get; init; }

    /// <summary>The bound to claim, in place of the optimum.</summary>
    public double? Bound { get; init; }

    /// <summary>Every score of this round times out.</summary>
    public int? TimedOutRound { get; init; }

    public double TimeLimitSeconds { get; init; } = 600;

    public override StopRule StopRule() => new(0, TimeLimitSeconds, 20_000);
}

internal sealed record TrialResult : OptimisedResult<TrialRequest>
{
    public required Dictionary<string, string[]> Plan { get; init; }

    public required IReadOnlyList<TrialScenario> Scenarios { get; init; }
}

internal sealed record TrialScenario(int Scenario, double Deviation);

/// <summary>
/// A study whose course is known in advance. Each round scores one plan, which costs 1 less than the last, down to the
/// optimum. Scenarios deviate from the mean, so a lost or cut-short answer shows in the objective.
/// </summary>
internal sealed class TrialStudy(TrialRequest request, double optimum)
    : Study<TrialStudy.State, TrialStudy.Piece, TrialStudy.Answer>
{
    public const string Kind = "trial";

    public override StudyRequest Request => request;

    public override IReadOnlyList<string> Warnings => [];

    public static TrialStudy Load(JsonObject json, InputFiles files)
    {
        var request = RequestReader.Read<TrialRequest>(json);
        var extra = request.Extra is null
            ? 0
            : double.Parse(files.Open(request.Extra, "$.extra").ReadText(), CultureInfo.InvariantCulture);
        return new TrialStudy(request, request.Optimum + extra);
    }

    public static IReadOnlyList<OutputFile> Render(TrialResult result) =>
        [
            new("report.html", "<!DOCTYPE html><title>Trial</title>"),
            new("scenarios.csv", $"scenarios\n{result.Scenarios.Count}\n"),
        ];

    protected override Step<State, Piece> Next(
        State? state,
        IReadOnlyList<(Piece Work, Answer Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var round = state?.Round + 1 ?? 0;
        return facts.Stop is not null || round == request.Rounds
            ? new(new State(round), "finishing", [])
            : new(
                new State(round),
                "solving",
                [.. Enumerable.Range(0, request.Scenarios).Select(scenario => new Piece(round, scenario))],
                new Tally
                {
                    ProvenBound = request.Bound ?? optimum,
                    CandidateCosts = [request.Rounds - 1 - round],
                    Scenarios = request.Scenarios,
                }
            );
    }

    protected override Answer Do(Piece work, IStudyStore store, CancellationToken cancellation)
    {
        Mark("began", work);
        if (work.Scenario == request.BrokenScenario && work.Round == request.Rounds - 1 && Has("break"))
        {
            throw new InvalidOperationException("The solver gave up.");
        }

        if (work.Round == request.TimedOutRound)
        {
            Mishaps.NoteTimedOutScore();
            return new Answer(work.Scenario, null);
        }

        if (request.KnapsackItems is { } items)
        {
            Knapsack.Solve(items, cancellation);
        }

        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(request.WaitSeconds));
        while (work.Round == request.HoldRound && Has("hold") && !cancellation.IsCancellationRequested)
        {
            Thread.Sleep(20);
        }

        Mark("ended", work);
        return new Answer(
            work.Scenario,
            cancellation.IsCancellationRequested ? null : optimum + Deviation(work.Scenario)
        );
    }

    protected override string Label(Piece work) => $"scenario {work.Scenario}";

    protected override Findings FindingsOf(Answer answer) =>
        new(null, [new ScenarioCosts(answer.Scenario, 1.0 / request.Scenarios, [answer.Cost])]);

    protected override StudyOutput? Conclude(State state, RoundFacts facts, IStudyStore store) =>
        facts.Standing.Objective is null
            ? null
            : new StudyOutput(
                new TrialResult
                {
                    Kind = Kind,
                    Request = request,
                    Objective = facts.Standing.Objective,
                    Bound = facts.Standing.Bound,
                    StopReason = facts.Stop ?? StopReason.Stall,
                    Plan = new() { ["items"] = ["always", FormattableString.Invariant($"for {optimum}")] },
                    Scenarios =
                    [
                        .. Enumerable
                            .Range(0, request.Scenarios)
                            .Select(scenario => new TrialScenario(scenario, Deviation(scenario))),
                    ],
                },
                []
            );

    private double Deviation(int scenario) => scenario - ((request.Scenarios - 1) / 2.0);

    private bool Has(string file) => request.Stage is not null && File.Exists(Path.Combine(request.Stage, file));

    private void Mark(string what, Piece work)
    {
        if (request.Stage is not null)
        {
            File.WriteAllText(
                Path.Combine(
                    request.Stage,
                    $"{what}-{work.Round}-{work.Scenario}-{Environment.ProcessId}-{Guid.NewGuid():N}"
                ),
                ""
            );
        }
    }

    internal sealed record State(int Round);

    internal sealed record Piece(int Round, int Scenario);

    internal sealed record Answer(int Scenario, double? Cost);
}
