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
        };
        if (facts.Stop == StopReason.Cancelled || done.Any(piece => piece.Work.Method is not null))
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
            return new(found, "valuing configurations", [.. pieces]);
        }

        var byConfiguration = done.SelectMany(piece => piece.Answer.Values).ToArray();
        store.Keep(
            ValuesName,
            Enumerable
                .Range(0, problem.Outage.Steps)
                .Select(step => Array.ConvertAll(byConfiguration, values => values[step]))
                .ToArray()
        );
        return new(found, "finding the sequence", [.. request.Methods!.Select(method => new Piece(Method: method))]);
    }

    protected override Found Do(Piece work, IStudyStore store, CancellationToken cancellation)
    {
        switch (work)
        {
            case { Method: { } method }:
                var chosen = Solve(method, store.Read<double[][]>(ValuesName), cancellation);
                return new Found { Sequences = chosen is null ? [] : [chosen] };
            case { WindSource: { } source }:
                var supply = problem.Outage.Supplies[source];
                var risk = new BatteryRisk(request, problem.Outage);
                return new Found { Curves = [risk.Curve(supply, supply.Wind!, cancellation)] };
            default:
                var service = new LoadService(problem.Graph, problem.Outage);
                var batch = problem.Configurations.Skip(work.First).Take(work.Count);
                return new Found { Values = [.. batch.Select(service.ValuesOf)] };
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
        if (!state.Sequences.Any(chosen => chosen.Method == IslandingMethod.Exact))
        {
            return null;
        }

        var summary = new IslandingSummary(request, problem, store.Read<double[][]>(ValuesName));
        return new StudyOutput(summary.Result(state.Sequences, state.Curves), []);
    }

    // The two slow methods give up when cancelled, and the comparison goes without them.
    private ChosenSequence? Solve(IslandingMethod method, double[][] values, CancellationToken cancellation)
    {
        var sequencer = new Sequencer(problem.Outage, problem.Transitions, values);
        try
        {
            return method switch
            {
                IslandingMethod.Exact => new(method, sequencer.Exact()),
                IslandingMethod.Expectation => new(method, sequencer.Expectation(cancellation)),
                IslandingMethod.Sequential => new(method, sequencer.Sequential()),
                _ => new DurationHedging(problem, values, request.Hedging).Solve(cancellation),
            };
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>A batch of configurations, a wind source's battery curve, or a method.</summary>
    internal sealed record Piece(int First = 0, int Count = 0, int? WindSource = null, IslandingMethod? Method = null);

    /// <summary>What one piece found, or all of them so far.</summary>
    internal sealed record Found
    {
        /// <summary>By configuration and step.</summary>
        public IReadOnlyList<double[]> Values { get; init; } = [];

        public IReadOnlyList<RiskCurve> Curves { get; init; } = [];

        public IReadOnlyList<ChosenSequence> Sequences { get; init; } = [];
    }
}
