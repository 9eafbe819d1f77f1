using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Islanding.Methods;
using Stormline.Studies.Islanding.Model;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;

namespace Stormline.Studies.Islanding;

/// <summary>
/// Two fan-outs: the configurations' values in batches, with the battery curves, and then one sequence for each method.
/// </summary>
internal sealed class IslandingStudy : Study<IslandingStudy.Found, IslandingStudy.Piece, IslandingStudy.Found>
{
    private const string ValuesName = "values";
    private const int ValuesPerBatch = 100_000;

    // Method I and progressive hedging plan every duration apart, so their work grows with configurations × steps².
    private const double MostWorkComparedUnasked = 1e6;
    private const double MostWorkCompared = 3e7;

    // Of the time limit. The rest is for the sequences.
    private const double ValuingShare = 0.6;

    private readonly IslandingRequest request;
    private readonly IslandingProblem problem;

    private IslandingStudy(IslandingRequest request, IslandingProblem problem) =>
        (this.request, this.problem) = (request, problem);

    public override StudyRequest Request => request;

    public override IReadOnlyList<string> Warnings => problem.Warnings;

    public static IslandingStudy Load(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = RequestReader.Read<IslandingRequest>(json, errors);
        var problem = IslandingProblem.Read(request, files, errors);
        var work = problem.Configurations.Count * Math.Pow(problem.Outage.Steps, 2);
        var methods = request.Methods ?? (work <= MostWorkComparedUnasked ? Enum.GetValues<IslandingMethod>() : []);
        var slow = methods.Any(method => method is IslandingMethod.Expectation or IslandingMethod.ProgressiveHedging);
        if (slow && work > MostWorkCompared)
        {
            var size = FormattableString.Invariant(
                $"configurations × steps² is {work:#,0}, over {MostWorkCompared:#,0}"
            );
            throw new InputException("$.methods", $"Leave out expectation and progressive-hedging: {size}.");
        }

        return new IslandingStudy(
            request with
            {
                Sources = [.. request.Sources, .. problem.Grid.OwnSources],
                Methods = [.. methods.Append(IslandingMethod.Exact).Distinct().Order()],
            },
            problem
        );
    }

    protected override Step<Found, Piece> Next(
        Found? state,
        IReadOnlyList<(Piece Work, Found Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var found = new Found
        {
            Curves = [.. state?.Curves ?? [], .. done.SelectMany(piece => piece.Answer.Curves)],
            Sequences = [.. done.SelectMany(piece => piece.Answer.Sequences)],
            OutOfTime = state?.OutOfTime == true || done.Any(piece => piece.Answer.OutOfTime),
        };
        if (
            facts.Stop == StopReason.Cancelled
            || done.Any(piece => piece.Work.Method is not null || piece.Answer.Values.Count < piece.Work.Count)
        )
        {
            return new(found, "finishing", []);
        }

        if (state is null)
        {
            var batches = Enumerable
                .Range(0, problem.Configurations.Count)
                .Chunk(ValuesPerBatch / problem.Outage.Steps);
            var winds = problem.Outage.Supplies.Index().Where(source => source.Item.Wind is not null);
            var pieces = batches
                .Select(batch => new Piece(batch[0], batch.Length))
                .Concat(winds.Select(wind => new Piece(WindSource: wind.Index)));
            return new(found, "valuing configurations", Timed([.. pieces], ValuingShare, facts));
        }

        var byConfiguration = done.SelectMany(piece => piece.Answer.Values).ToArray();
        store.Keep(
            ValuesName,
            Enumerable
                .Range(0, problem.Outage.Steps)
                .Select(step => Array.ConvertAll(byConfiguration, values => values[step]))
                .ToArray()
        );
        var methods = request.Methods!.Select(method => new Piece(Method: method));
        return new(found, "finding the sequence", Timed([.. methods], share: 1, facts));
    }

    protected override Found Do(Piece work, IStudyStore store, CancellationToken cancellation)
    {
        // The quick methods are worth waiting for, even when the study is cancelled.
        var isQuick = work.Method is IslandingMethod.Exact or IslandingMethod.Sequential;
        using var deadline = new Deadline(
            work.Seconds ?? double.PositiveInfinity,
            isQuick ? CancellationToken.None : cancellation
        );
        switch (work)
        {
            case { Method: { } method }:
                var chosen = Solve(method, store.Read<double[][]>(ValuesName), deadline.Token);
                return new Found { Sequences = chosen is null ? [] : [chosen], OutOfTime = chosen is null };
            case { WindSource: { } source }:
                var supply = problem.Outage.Supplies[source];
                var curve = new BatteryRisk(request, problem.Outage).Curve(supply, supply.Wind!, deadline.Token);
                return new Found { Curves = curve is null ? [] : [curve], OutOfTime = deadline.HasPassed };
            default:
                var service = new LoadService(problem.Graph, problem.Outage);
                var batch = problem.Configurations.Skip(work.First).Take(work.Count);
                var values = batch.TakeWhile(_ => !deadline.HasPassed).Select(service.ValuesOf).ToList();
                return new Found { Values = values, OutOfTime = values.Count < work.Count };
        }
    }

    protected override string Label(Piece work) =>
        work switch
        {
            { Method: { } method } => $"the method {method}",
            { WindSource: { } source } => $"the battery curve of '{problem.Outage.Supplies[source].Name}'",
            _ => $"configurations {work.First + 1} to {work.First + work.Count}",
        };

    protected override StudyOutput? Conclude(Found state, RoundFacts facts, IStudyStore store)
    {
        StopReason? cutShort =
            facts.Stop == StopReason.Cancelled ? StopReason.Cancelled
            : state.OutOfTime ? StopReason.Time
            : null;
        var summary = new IslandingSummary(request, problem);
        return new StudyOutput(summary.Result(state.Sequences, state.Curves, cutShort), []);
    }

    private List<Piece> Timed(List<Piece> pieces, double share, RoundFacts facts)
    {
        var seconds = ((share * request.Solve.TimeLimitSeconds) - facts.Standing.Seconds) / facts.Turns(pieces.Count);
        return pieces.ConvertAll(piece => piece with { Seconds = seconds });
    }

    // A method that runs out of time gives up, and the comparison goes without it.
    private ChosenSequence? Solve(IslandingMethod method, double[][] values, CancellationToken cancellation)
    {
        var sequencer = new Sequencer(problem.Outage, problem.Transitions, values, cancellation);
        try
        {
            return method switch
            {
                IslandingMethod.Exact => new(method, sequencer.Exact()),
                IslandingMethod.Expectation => new(method, sequencer.Expectation()),
                IslandingMethod.Sequential => new(method, sequencer.Sequential()),
                _ => new DurationHedging(problem, values, request.Hedging, cancellation).Solve(),
            };
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>A batch of configurations, a wind source's battery curve, or a method.</summary>
    internal sealed record Piece(int First = 0, int Count = 0, int? WindSource = null, IslandingMethod? Method = null)
    {
        public double? Seconds { get; init; }
    }

    /// <summary>What one piece found, or all of them so far.</summary>
    internal sealed record Found
    {
        /// <summary>By configuration and step.</summary>
        public IReadOnlyList<double[]> Values { get; init; } = [];

        public IReadOnlyList<RiskCurve> Curves { get; init; } = [];

        public IReadOnlyList<ChosenSequence> Sequences { get; init; } = [];

        public bool OutOfTime { get; init; }
    }
}
