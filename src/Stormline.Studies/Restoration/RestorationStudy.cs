using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration.Backtest;
using Stormline.Studies.Restoration.Forecasts;
using Stormline.Studies.Restoration.Live;
using Stormline.Studies.Running;
using static System.FormattableString;

namespace Stormline.Studies.Restoration;

/// <summary>
/// Two rounds. The first fans out the candidate mixtures. The second fans out the backtest's policies and days, or is
/// the live outage.
/// </summary>
internal sealed class RestorationStudy : Study<RestorationStudy.Found, RestorationStudy.Piece, RestorationStudy.Found>
{
    public const string Kind = "restoration";

    private const string ModelName = "forecast";
    private const int MostBatchesPerPolicy = 40;

    private readonly RestorationProblem problem;

    private RestorationStudy(RestorationProblem problem) => this.problem = problem;

    public override StudyRequest Request => problem.Request;

    public override IReadOnlyList<string> Warnings => problem.Warnings;

    public static RestorationStudy Load(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        return new RestorationStudy(
            RestorationProblem.Read(RequestReader.Read<RestorationRequest>(json, errors), files, errors)
        );
    }

    /// <summary>Null in a backtest, and until the mixture is fitted.</summary>
    public LiveOutage? Live(IStudyStore store) =>
        problem.Request.Live is not null && store.Find<ForecastModel>(ModelName) is { } model
            ? new LiveOutage(problem, new Forecaster(problem, model), store)
            : null;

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
            Trials =
            [
                .. done.SelectMany(piece => piece.Answer.Trials)
                    .OrderBy(trial => trial.LossKw)
                    .ThenBy(trial => trial.Candidate.Components),
            ],
            Played = [.. done.SelectMany(piece => piece.Answer.Played)],
            Live = done.Select(piece => piece.Answer.Live).FirstOrDefault(),
        };
        if (facts.Stop == StopReason.Cancelled || (state is not null && found.Trials.Count == 0))
        {
            return new(found, "finishing", []);
        }

        var validation = new CrossValidation(problem);
        if (state is null)
        {
            return new(
                found,
                "choosing the mixture",
                [.. validation.Candidates().Select(candidate => new Piece(candidate))]
            );
        }

        store.Keep(
            ModelName,
            new ForecastModel(validation.FitAll(found.Trials[0].Candidate, CancellationToken.None), found.Trials)
        );
        if (problem.Request.Live is not null)
        {
            return new(new Found(), LiveOutage.Stage, [new Piece()]);
        }

        // Day by day, so that a cancelled backtest has whole days to show.
        var days = problem.History.Spread(problem.Request.Backtest.Days);
        var pieces =
            from batch in days.Chunk(((days.Count - 1) / MostBatchesPerPolicy) + 1)
            from policy in problem.Request.Backtest.Policies
            select new Piece(Policy: policy, Days: batch);
        return new(new Found(), "backtesting", [.. pieces]);
    }

    protected override Found Do(Piece work, IStudyStore store, CancellationToken cancellation)
    {
        try
        {
            switch (work)
            {
                case { Candidate: { } candidate }:
                    return new Found { Trials = [new CrossValidation(problem).Try(candidate, cancellation)] };
                case { Days: { } days }:
                    var backtester = new Backtester(
                        problem,
                        new Forecaster(problem, store.Read<ForecastModel>(ModelName))
                    );
                    return new Found
                    {
                        Played = [.. days.Select(day => backtester.Play(work.Policy, day, cancellation))],
                    };
                default:
                    return new Found { Live = Live(store)!.Record() };
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return new Found();
        }
    }

    protected override string Label(Piece work) =>
        work switch
        {
            { Candidate: { } candidate } => Invariant(
                $"{candidate.Components} components with the floor {candidate.CovarianceFloor}"
            ),
            { Days: [var first, ..] } => Invariant(
                $"the policy {work.Policy.Name()} from {problem.History.Unseen[first].Date:yyyy-MM-dd}"
            ),
            _ => "the record of the outage",
        };

    protected override StudyOutput? Conclude(Found state, RoundFacts facts, IStudyStore store)
    {
        var summary = store.Find<ForecastModel>(ModelName) is { } model ? new RestorationSummary(problem, model) : null;
        return state.Live is { } live ? summary?.OfLive(live) : summary?.OfBacktest(state.Played);
    }

    /// <summary>
    /// A mixture to try, or a policy to play on some unseen days. With neither, the record of the live outage.
    /// </summary>
    internal sealed record Piece(Candidate? Candidate = null, Policy Policy = Policy.Updated, int[]? Days = null);

    /// <summary>What one piece found, or all those of a round.</summary>
    internal sealed record Found
    {
        public IReadOnlyList<Trial> Trials { get; init; } = [];

        public IReadOnlyList<PlayedDay> Played { get; init; } = [];

        public LiveRecord? Live { get; init; }
    }
}
