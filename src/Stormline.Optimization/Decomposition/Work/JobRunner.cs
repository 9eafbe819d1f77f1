using System.Diagnostics;
using Stormline.Optimization.Linear;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>Runs a problem's jobs, several at once if need be, and keeps their linear programs warm.</summary>
internal sealed class JobRunner(ITwoStageProblem problem) : IDisposable
{
    private static readonly TimeSpan GraceAfterCancel = TimeSpan.FromSeconds(3);

    private readonly WarmSolvers warm = new(problem);

    public Answer Run(Job job, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(job.Seconds));
        using var cancelled = cancellation.Register(() =>
            deadline.CancelAfter(job.IsLast ? GraceAfterCancel : TimeSpan.Zero)
        );
        if (job.Errands.Any(errand => errand is BundleErrand or WholeErrand))
        {
            // Cuts are over, and the subproblems need the memory.
            warm.Clear();
        }

        // Scoring goes first, so that a deadline costs a bound rather than a plan.
        var answer = new Answer();
        Score(job, answer, deadline.Token);
        var errands = job.Errands.Where(errand => errand is not ScoreErrand).ToList();
        foreach (var (index, errand) in errands.Index())
        {
            // A subproblem leaves time for those after it, since the bound needs them all.
            var fairSeconds =
                (job.Seconds - clock.Elapsed.TotalSeconds)
                / Math.Max(1, 0.5 * errands.Skip(index).Count(later => later is BundleErrand));
            Timed(errand, answer, () => Run(errand, job, fairSeconds, answer, deadline.Token));
        }

        var bounds = answer.Solved.Where(solved => !solved.Pulled).Select(solved => solved.Bound).ToList();
        return answer with { BoundPart = bounds.Count == 0 || bounds.Contains(null) ? null : bounds.Sum() };
    }

    /// <summary>Frees the warm models. The runner can still be used.</summary>
    public void Dispose() => warm.Clear();

    private void Timed(Errand errand, Answer answer, Action work)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            work();
        }
        catch (Exception exception)
            when (exception is InvalidOperationException or ArgumentException && errand.Scenarios.Count > 0)
        {
            throw new InvalidOperationException(
                $"Scenario {string.Join(", ", errand.Scenarios.Select(problem.NameOf))}: {exception.Message}",
                exception
            );
        }

        answer.Seconds[errand.Key()] = answer.Seconds.GetValueOrDefault(errand.Key()) + clock.Elapsed.TotalSeconds;
    }

    private void Run(Errand errand, Job job, double seconds, Answer answer, CancellationToken deadline)
    {
        switch (errand)
        {
            case CutErrand:
                var parts = errand
                    .Scenarios.SelectMany(problem.Parts)
                    .TakeWhile(_ => !deadline.IsCancellationRequested);
                answer.Cuts.AddRange(parts.Select(part => warm.CutAt(part, job.Point!, deadline)).OfType<CutAtPoint>());
                break;
            case SearchErrand search:
                answer.Found.Add(
                    problem.Improve(search.From, search.Seed, Math.Min(search.Seconds, seconds), deadline)
                );
                break;
            case BundleErrand bundle:
                bundle = bundle with { Seconds = Math.Min(bundle.Seconds, seconds) };
                AddSolved(bundle.Bundle, bundle.Pull is not null, () =>
                    JointModel.SolveBundle(problem, bundle, job, deadline)
                );
                break;
            case WholeErrand whole:
                whole = whole with { Seconds = Math.Min(whole.Seconds, seconds) };
                AddSolved(bundle: 0, pulled: false, () => JointModel.SolveWhole(problem, whole, job, deadline));
                break;
        }

        // The time can run out while the model is still being built.
        void AddSolved(int bundle, bool pulled, Func<Solved> solve)
        {
            try
            {
                deadline.ThrowIfCancellationRequested();
                answer.Solved.Add(solve());
            }
            catch (OperationCanceledException)
            {
                answer.Solved.Add(new Solved(bundle, pulled, SolveStatus.Stopped, null, null, null));
            }
        }
    }

    // Plan by plan, so that when time runs out the first plans have a cost in every scenario.
    private void Score(Job job, Answer answer, CancellationToken deadline)
    {
        var costs = job
            .Errands.OfType<ScoreErrand>()
            .SelectMany(errand => errand.Scenarios)
            .Select(scenario => (Scenario: scenario, ByCandidate: new double?[job.Candidates.Count]))
            .ToList();
        try
        {
            foreach (var (candidate, plan) in job.Candidates.Index())
            {
                foreach (var (scenario, byCandidate) in costs)
                {
                    deadline.ThrowIfCancellationRequested();
                    Timed(new ScoreErrand([scenario]), answer, () =>
                        byCandidate[candidate] = problem.Score(scenario, plan, deadline)?.Sum()
                    );
                    if (byCandidate[candidate] is null)
                    {
                        answer.Infeasible.Add(new Infeasibility(candidate, scenario));
                    }
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The candidates that are left stay unscored, and so cannot become the best plan.
            Mishaps.NoteTimedOutScore();
        }

        foreach (var (scenario, byCandidate) in costs)
        {
            answer.Scores.Add(new ScenarioCosts(scenario, problem.Probabilities[scenario], byCandidate));
        }
    }
}
