using System.Diagnostics;
using Stormline.Optimization.Decomposition.Phases;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition;

/// <summary>
/// The next state, the jobs to fan out, and how their findings add up. No jobs means that the solve has ended.
/// </summary>
internal sealed record SolveStep(SolveState State, string Stage, IReadOnlyList<Job> Jobs, Tally? Tally);

/// <summary>Solves a two-stage problem one round at a time: state and answers in, next state and jobs out.</summary>
internal sealed class Decomposer(ITwoStageProblem problem, SolveSettings settings, JobRunner runner)
{
    // A plan that was found is worth scoring, even a little past the time limit.
    private const double LeastLastSeconds = 1;
    private const double LastShareOfLimit = 0.03;

    // With no plan there is no result, so the first may take longer.
    private const double LeastFirstPlanSeconds = 30;

    // Each is a row in every subproblem.
    private const int MostExcluded = 500;

    // Progress still shows, and is still saved, about this often.
    private const double MostSecondsInPlace = 1;

    public SolveStep Next(
        SolveState? before,
        IReadOnlyList<Answer> answers,
        RoundFacts facts,
        CancellationToken cancellation = default
    )
    {
        var answer = Answer.Merge(answers);
        var state = before is null
            ? new SolveState { Phase = new OpeningPhase(), Seconds = JobPacker.Guesses(problem) }
            : Absorb(before, answer);
        if (state.Stop is not null || facts.Stop == StopReason.Gap)
        {
            var isProven = facts.Standing.IsWithin(settings.Stop.Gap);
            return Ended(state, isProven ? StopReason.Gap : state.Stop ?? StopReason.Gap);
        }

        var agenda = new Agenda(problem, settings, facts, state, cancellation);
        answer.Found.ForEach(plan => agenda.Score(plan));
        var stop = facts.Stop ?? (agenda.SecondsLeft <= 0 ? StopReason.Time : null);
        if (stop is not null)
        {
            // What is left is to score the plans that the last round found or did not get to, or any plan if there is
            // none.
            agenda.Candidates.AddRange(state.Scoring.Take(state.Best is null ? 1 : int.MaxValue));
            agenda.Score(answer.Solved.Count == 1 || state.Best is null ? answer.Solved.FirstOrDefault()?.Plan : null);
            agenda.Score(state.Best is null && agenda.Candidates.Count == 0 ? OpeningPhase.FirstPlan(agenda) : null);
        }

        var phase = stop is null ? Advance(state, agenda, answer) : null;
        if (agenda.IsProven)
        {
            // One more round takes the bound to the orchestrator, which then ends the solve.
            agenda.Errands.Clear();
            phase = null;
        }

        var hasNews =
            phase is not null
            || agenda.Errands.Count > 0
            || agenda.Candidates.Count > 0
            || agenda.Bound != facts.Standing.Bound;
        state = state with { Phase = phase, Impossible = agenda.Impossible, Stop = stop };
        return hasNews && agenda.Impossible is null
            ? FanOut(state, agenda, facts)
            : Ended(
                state,
                settings.Method == SolveMethod.Evaluate && state.Best is not null ? null : stop ?? StopReason.Stall
            );
    }

    private static SolveStep Ended(SolveState state, StopReason? reason) =>
        new(
            new SolveState
            {
                Best = state.Best,
                Rejected = state.Rejected,
                Impossible = state.Impossible,
                Stop = reason,
            },
            "",
            [],
            null
        );

    // Cuts that take less time than it takes to send them to an activity are made here and now.
    private Phase? Advance(SolveState state, Agenda agenda, Answer answer)
    {
        var clock = Stopwatch.StartNew();
        var phase = state.Phase?.Advance(agenda, answer);
        while (
            phase is CutPhase
            && agenda is { Candidates: [], IsProven: false, Cancellation.IsCancellationRequested: false }
            && agenda.Errands.TrueForAll(errand => errand is CutErrand)
            && JobPacker.IsSlight(agenda.Errands, state.Seconds)
            && clock.Elapsed.TotalSeconds < Math.Min(MostSecondsInPlace, agenda.SecondsLeft / 10)
        )
        {
            answer = runner.Run(agenda.Cuts(), agenda.Cancellation);
            agenda.Errands.Clear();
            phase = phase.Advance(agenda, answer);
        }

        return phase;
    }

    private SolveState Absorb(SolveState state, Answer answer)
    {
        var best = state.Best;
        var objectives = TallyOf(state.Scoring).CandidateObjectives([answer.ToFindings()]);
        foreach (var (candidate, objective) in objectives.Index())
        {
            if (objective < (best?.Objective ?? double.PositiveInfinity))
            {
                best = new Incumbent(
                    state.Scoring[candidate],
                    objective.Value,
                    [.. answer.Scores.Select(score => score.ByCandidate[candidate].GetValueOrDefault())]
                );
            }
        }

        var rejected = answer
            .Infeasible.GroupBy(found => found.Candidate, found => problem.NameOf(found.Scenario))
            .LastOrDefault();
        var known = state
            .Scoring.Index()
            .ToLookup(
                plan =>
                    objectives[plan.Index] is not null
                    || answer.Infeasible.Exists(found => found.Candidate == plan.Index),
                plan => plan.Item
            );
        var excludes = problem.ScoresAreOptimal && problem.FirstStage.Variables.All(variable => variable.IsBinary);
        return state with
        {
            Best = best,
            Scoring = [.. known[false]],
            Excluded = excludes ? [.. state.Excluded.Concat(known[true]).Take(MostExcluded)] : [],
            Rejected = rejected is null ? state.Rejected : new Rejection([.. rejected]),
            Seconds = answer.Seconds.UnionBy(state.Seconds, timed => timed.Key).ToDictionary(),
        };
    }

    private SolveStep FanOut(SolveState state, Agenda agenda, RoundFacts facts)
    {
        agenda.FillIdleSlots();
        if (agenda.Candidates.Count > 0)
        {
            agenda.Errands.AddRange(problem.Probabilities.Select((_, scenario) => new ScoreErrand([scenario])));
        }

        var packed = JobPacker.Pack(agenda.Errands, state.Seconds, facts.Slots);
        var hasBundles = agenda.Errands.Exists(errand => errand is BundleErrand);
        var seconds = JobSeconds(agenda, facts.Turns(packed.Count), isLast: state.Stop is not null);
        var jobs = packed.ConvertAll(errands => new Job(errands, seconds)
        {
            Point = errands.Exists(errand => errand is CutErrand) ? agenda.Point : null,
            Candidates = errands.Exists(errand => errand is ScoreErrand) ? agenda.Candidates : [],
            Exact = agenda.Exact,
            Excluded = errands.Exists(errand => errand is BundleErrand) ? agenda.Excluded : [],
            Fixed = errands.Exists(errand => errand is BundleErrand or WholeErrand) ? agenda.Fixed : [],
            IsLast = state.Stop is not null,
        });
        var tally = TallyOf(agenda.Candidates) with
        {
            ProvenBound = agenda.Bound,
            BoundParts = packed.Count(errands => errands.Exists(errand => errand.Bounds())),
            BoundOffset = hasBundles ? problem.FirstStage.Model.Objective.Constant : 0,
            BoundElsewhere = agenda.WithExcluded(agenda.BoundElsewhere),
        };
        var next = state with
        {
            Scoring = agenda.Candidates,
            Seen = [.. agenda.Seen],
            Exact = agenda.Exact,
            Fixed = agenda.Fixed,
            Searches = agenda.Searches,
        };
        return new SolveStep(next, agenda.Stage, jobs, tally);
    }

    // Jobs beyond the slots wait their turn, so they share the time that is left.
    private double JobSeconds(Agenda agenda, int turns, bool isLast)
    {
        var isWhole = agenda.Errands.Exists(errand => errand is WholeErrand);
        var share = Math.Clamp(agenda.SecondsLeft / (isWhole ? 1 : turns), 0, Math.Max(0, agenda.JobSeconds));
        var least =
            !agenda.Errands.TrueForAll(errand => errand is ScoreErrand) ? 0
            : agenda.Best is null && (isLast || agenda.Candidates.Count == 1) ? LeastFirstPlanSeconds
            : Math.Max(LeastLastSeconds, LastShareOfLimit * settings.Stop.TimeLimitSeconds) / turns;
        return Math.Max(share, least);
    }

    private Tally TallyOf(IReadOnlyList<double[]> candidates) =>
        new()
        {
            CandidateCosts = [.. candidates.Select(problem.FirstStage.CostOf)],
            Scenarios = problem.Probabilities.Count,
            Alpha = problem.Alpha,
        };
}
