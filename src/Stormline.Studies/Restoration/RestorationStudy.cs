using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration.Backtest;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.Forecasts;
using Stormline.Studies.Restoration.Live;
using Stormline.Studies.Running;
using static System.FormattableString;

namespace Stormline.Studies.Restoration;

/// <summary>
/// Two rounds. The first fans out the candidate mixtures. The second fans out the backtest's days, or is the live
/// outage. A round ends by the clock, and what it left undone gets another if the study waited rather than worked.
/// </summary>
internal sealed class RestorationStudy : Study<RestorationStudy.Found, RestorationStudy.Piece, RestorationStudy.Found>
{
    public const string Kind = "restoration";

    /// <summary>Of the time limit, the most that goes into choosing the mixture.</summary>
    public const double FittingShare = 0.5;

    private const string ModelName = "forecast";

    private readonly RestorationProblem problem;
    private readonly RestorationRounds rounds;

    private RestorationStudy(RestorationProblem problem) => (this.problem, rounds) = (problem, new(problem));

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
        var found = done.Aggregate(state ?? new Found(), (all, piece) => all.Plus(piece.Answer));
        if (facts.Stop == StopReason.Cancelled || found.Live is not null)
        {
            return new(found, "finishing", []);
        }

        var limit = problem.Request.Solve.TimeLimitSeconds;
        using var whole = new Deadline(limit - facts.Standing.Seconds, CancellationToken.None);
        double ForRound(double seconds) => Math.Min(seconds, facts.LongestWorkSeconds ?? seconds);
        if (store.Find<ForecastModel>(ModelName) is null)
        {
            var seconds = ForRound((FittingShare * limit) - facts.Standing.Seconds);
            if (rounds.Trials(found, seconds, isFirst: state is null) is [_, ..] trials)
            {
                return new(found, "choosing the mixture", trials);
            }

            var mixture = new CrossValidation(problem).FitAll(found.Trials[0].Candidate, CancellationToken.None);
            store.Keep(ModelName, new ForecastModel(mixture, found.Trials));
        }

        found = found with { Trials = [] };
        if (problem.Request.Live is not null)
        {
            return new(found, LiveOutage.Stage, [new Piece()]);
        }

        var batches = rounds.Batches(found, ForRound(whole.SecondsLeft));
        return new(found, batches.Count > 0 ? "backtesting" : "finishing", batches);
    }

    protected override Found Do(Piece work, IStudyStore store, CancellationToken cancellation)
    {
        var seconds = (work.Until - DateTimeOffset.UtcNow)?.TotalSeconds ?? double.PositiveInfinity;
        using var deadline = new Deadline(seconds, cancellation);
        var found = new Found();
        try
        {
            switch (work)
            {
                case { Candidate: { } candidate }:
                    return new Found { Trials = [new CrossValidation(problem).Try(candidate, deadline.Token)] };
                case { Days: { } days }:
                    var forecaster = new Forecaster(problem, store.Read<ForecastModel>(ModelName));
                    foreach (var day in days)
                    {
                        found = found.Plus(
                            day == days[0] && work.FirstDaySeconds is { } allowed
                                ? Play(forecaster, work, day, allowed, cancellation)
                                : Play(forecaster, work, day, null, deadline.Token)
                        );
                    }

                    return found;
                default:
                    return new Found { Live = Live(store)!.Record() };
            }
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            return found;
        }
    }

    protected override string Label(Piece work) =>
        work switch
        {
            { Candidate: { } candidate } => Invariant(
                $"{candidate.Components} components with the floor {candidate.CovarianceFloor}"
            ),
            { Days: [var first, ..] } => Invariant($"the days from {problem.History.Unseen[first].Date:yyyy-MM-dd}"),
            _ => "the record of the outage",
        };

    protected override StudyOutput? Conclude(Found state, RoundFacts facts, IStudyStore store)
    {
        var summary = store.Find<ForecastModel>(ModelName) is { } model ? new RestorationSummary(problem, model) : null;
        var isWhole = state.Live is { } record
            ? record.Steps.Count == problem.Timeline.Steps
            : !state.WasHurried && rounds.DaysLeft(state).Count == 0;
        var cutShort = isWhole ? null : (StopReason?)(facts.Stop ?? StopReason.Time);
        return state.Live is { } live ? summary?.OfLive(live, cutShort) : summary?.OfBacktest(state.Played, cutShort);
    }

    /// <param name="seconds">Given, the plans hurry so that the day is whole by then.</param>
    private Found Play(Forecaster forecaster, Piece work, int day, double? seconds, CancellationToken cancellation)
    {
        var backtester = new Backtester(problem, forecaster);
        var policies = work.Policy is { } one ? [one] : problem.Request.Backtest.Policies;
        using var deadline = seconds is null ? null : new Deadline(seconds.Value, cancellation);
        var time = new PlanTime(problem.Request.Solve.StepSeconds, deadline, policies.Sum(backtester.Plans));
        var played = policies.Select(policy => backtester.Play(policy, day, time, cancellation)).ToList();
        return new Found { Played = played, WasHurried = time.IsShort && played.Exists(own => own.TimeOuts > 0) };
    }

    /// <summary>A mixture to try, or some unseen days to play. With neither, the record of the live outage.</summary>
    /// <param name="Policy">Null for all. Release 1.0 stored a piece for each.</param>
    internal sealed record Piece(Candidate? Candidate = null, Policy? Policy = null, int[]? Days = null)
    {
        /// <summary>When it gives up what it has not finished.</summary>
        public DateTimeOffset? Until { get; init; }

        /// <summary>Given, its first day is never given up, so that the study has one to show.</summary>
        public double? FirstDaySeconds { get; init; }
    }

    /// <summary>What one piece found, or all those so far.</summary>
    internal sealed record Found
    {
        /// <summary>Best first.</summary>
        public IReadOnlyList<Trial> Trials { get; init; } = [];

        public IReadOnlyList<PlayedDay> Played { get; init; } = [];

        /// <summary>Whether the time limit ended some plans of the days that were played.</summary>
        public bool WasHurried { get; init; }

        public LiveRecord? Live { get; init; }

        public Found Plus(Found more) =>
            new()
            {
                Trials =
                [
                    .. Trials.Concat(more.Trials).OrderBy(trial => (trial.LossKw, trial.Candidate.Components)),
                ],
                Played = [.. Played, .. more.Played],
                WasHurried = WasHurried || more.WasHurried,
                Live = Live ?? more.Live,
            };
    }
}
