using System.Diagnostics;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Running;

/// <summary>A study written as a pure step. This class keeps its state, work and answers in the store.</summary>
internal abstract class Study<TState, TWork, TAnswer> : IStudy
    where TState : class
    where TWork : class
    where TAnswer : class
{
    public abstract StudyRequest Request { get; }

    public abstract IReadOnlyList<string> Warnings { get; }

    public Round Plan(int round, RoundFacts facts, IStudyStore store, CancellationToken cancellation)
    {
        if (store.Find<PlannedRound>(PlanName(round)) is { } planned)
        {
            return planned.Round;
        }

        var clock = Stopwatch.StartNew();
        var before = round == 0 ? null : store.Read<PlannedRound>(PlanName(round - 1));
        var answers = (before?.Work ?? [])
            .Select((work, index) => (work, store.Read<Answered>(AnswerName(round - 1, index)).Answer))
            .ToList();
        var (step, mishaps) = Mishaps.During(() => Next(before?.State, answers, facts, store, cancellation));
        var summary = new Round(step.Stage, [.. step.Work.Select(Label)], step.Tally, clock.Elapsed.TotalSeconds)
        {
            Mishaps = mishaps,
        };
        return store.Keep(PlanName(round), new PlannedRound(step.State, step.Work, summary)).Round;
    }

    public WorkReport Work(int round, int index, IStudyStore store, CancellationToken cancellation)
    {
        var answered = store.Find<Answered>(AnswerName(round, index));
        if (answered is null)
        {
            var work = store.Read<PlannedRound>(PlanName(round)).Work[index];
            var clock = Stopwatch.StartNew();
            var (answer, mishaps) = Mishaps.During(() => Do(work, store, cancellation));
            answered = store.Keep(AnswerName(round, index), new Answered(answer, clock.Elapsed.TotalSeconds, mishaps));
        }

        return new WorkReport(FindingsOf(answered.Answer), answered.Seconds) { Mishaps = answered.Mishaps };
    }

    public StudyOutput? Finish(int round, RoundFacts facts, IStudyStore store) =>
        Conclude(store.Read<PlannedRound>(PlanName(round)).State, facts, store);

    /// <param name="state">Null in the first round.</param>
    protected abstract Step<TState, TWork> Next(
        TState? state,
        IReadOnlyList<(TWork Work, TAnswer Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    );

    /// <summary>Must return an answer when cancelled, if only an empty one.</summary>
    protected abstract TAnswer Do(TWork work, IStudyStore store, CancellationToken cancellation);

    /// <summary>Names the work in the message of a failure.</summary>
    protected abstract string Label(TWork work);

    protected virtual Findings? FindingsOf(TAnswer answer) => null;

    protected abstract StudyOutput? Conclude(TState state, RoundFacts facts, IStudyStore store);

    private static string PlanName(int round) => $"rounds/{round:D5}/plan";

    private static string AnswerName(int round, int index) => $"rounds/{round:D5}/answer-{index:D4}";

    private sealed record PlannedRound(TState State, IReadOnlyList<TWork> Work, Round Round);

    private sealed record Answered(TAnswer Answer, double Seconds, Mishaps Mishaps);
}

/// <summary>The next state, and the work to fan out. No work ends the study.</summary>
internal sealed record Step<TState, TWork>(TState State, string Stage, IReadOnlyList<TWork> Work, Tally? Tally = null);
