using Stormline.Optimization.Progress;
using Stormline.Studies.Networks;
using Stormline.Studies.Running;
using static System.FormattableString;

namespace Stormline.Studies.Storms.Planning;

/// <summary>Checks the chosen plans, as far as the time allows, and says what it left out.</summary>
internal sealed class StormChecks<TPlan, TReview, TTrial>(IStormPlanner<TPlan, TReview, TTrial> planner)
{
    // Of the time that the solves leave, when there are trials still to come.
    private const double ReviewShare = 0.5;

    private readonly StormAims aims = planner.Request.Aims();
    private readonly StormShelf shelf = new(planner.Storms);

    public bool TriesFreshStorms => planner.Storms.IsSampled && aims.FreshStorms > 0;

    private int Trials =>
        TriesFreshStorms ? aims.FreshStorms
        : aims.Compares ? planner.Storms.Count
        : 0;

    public List<StormWork> PlanReviews(RoundFacts facts)
    {
        var schedule = Schedule(facts, Trials + aims.Replications > 0 ? ReviewShare : 1);
        return schedule.Timed([.. schedule.Batches(StormTask.Review, planner.Storms.Count)]);
    }

    /// <summary>None when there is no time, or no wish, for them.</summary>
    public List<StormWork> PlanTrials(RoundFacts facts)
    {
        var schedule = Schedule(facts, 1);
        var replications = Enumerable.Range(0, aims.Replications).Select(n => new StormWork(StormTask.Replicate, n));
        return facts.Stop == StopReason.Cancelled
            ? []
            : schedule
                .Timed([.. replications, .. schedule.Batches(StormTask.Try, Trials)])
                .FindAll(piece => piece.Seconds > 0);
    }

    public StormAnswer<TReview, TTrial> Do(
        StormWork work,
        IReadOnlyList<TPlan> plans,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        using var deadline = new Deadline(work.Seconds, cancellation);
        var numbers = Enumerable.Range(work.First, work.Count);
        var sample = TriesFreshStorms ? StormSource.FreshSample : 0;
        return work.Task switch
        {
            StormTask.Review => Review(numbers, plans[0], store, deadline, cancellation),

            // A storm that is begun is finished. Dropping it would favour the mild ones, which take less time.
            StormTask.Try => new() { Trials = [.. numbers.TakeWhile(_ => !deadline.HasPassed).Select(Tried)] },
            _ => new()
            {
                Replicate = planner.Replicate(
                    plans[0],
                    work.First,
                    Math.Min(aims.SecondsPerReplication, 0.9 * work.Seconds),
                    deadline.Token
                ),
            },
        };

        TTrial Tried(int number) => planner.Try(plans, planner.Storms.Draw(number, sample), number, sample);
    }

    public StudyOutput Conclude(StormState<TPlan, TReview, TTrial> state, RoundFacts facts, IStudyStore store)
    {
        var answers = state.Checked;
        var isCancelled = facts.Stop == StopReason.Cancelled;
        var ac = AcFindings.Merge([planner.AcAudit.Undamaged(), .. answers.SelectMany(answer => answer.Ac)]);
        var acLeftOut = answers.Sum(answer => answer.AcLeftOut);
        var trials = answers.SelectMany(answer => answer.Trials).ToList();
        var replicates = answers.Select(answer => answer.Replicate).OfType<Replicate>().ToList();
        var storms = StormShelf.ReadAll(store, planner.Storms.Count);
        var output = planner.Conclude(
            new(
                storms,
                state.Plans,
                facts.Standing.Bound,
                [.. answers.SelectMany(answer => answer.Reviews)],
                isCancelled && acLeftOut > 0 ? null : ac.All,
                // Any number of fresh storms is a sample. Some of a damage file's are not.
                TriesFreshStorms || trials.Count == Trials ? trials : [],
                replicates,
                [.. ac.Warnings()]
            ),
            store
        );

        (string What, int Done, int Wanted)[] checks =
        [
            ("operating states were checked by AC power flow", ac.All.States, ac.All.States + acLeftOut),
            (TriesFreshStorms ? "fresh storms were run" : "storms were run for the comparison", trials.Count, Trials),
            ("replications were run", replicates.Count, aims.Replications),
        ];
        var missed = checks
            .Where(check => check.Done < check.Wanted)
            .Select(check => Invariant($"{check.Done} of {check.Wanted} {check.What}"))
            .ToList();
        var isShort = missed.Count > 0 || state.Plans.Skip(1).Any(plan => plan.Stop == StopReason.Time);
        return output with
        {
            Result = output.Result with
            {
                CutShort = !isShort ? null : isCancelled ? StopReason.Cancelled : StopReason.Time,
                Warnings =
                [
                    .. missed.Count == 0 || isCancelled ? [] : new[] { $"In the time, {string.Join("; ", missed)}." },
                    .. output.Result.Warnings,
                ],
            },
        };
    }

    private CheckSchedule Schedule(RoundFacts facts, double share) =>
        new(facts, share * (aims.Solve.TimeLimitSeconds - facts.Standing.Seconds), planner.Network.Nodes.Length);

    // Every storm gets its first AC check before any gets its second, and one is made however late it is.
    private StormAnswer<TReview, TTrial> Review(
        IEnumerable<int> numbers,
        TPlan plan,
        IStudyStore store,
        Deadline deadline,
        CancellationToken cancellation
    )
    {
        var reviewed = numbers
            .Select(number =>
                shelf.Named(number, () => planner.Review(plan, StormShelf.Read(store, number), number, store))
            )
            .ToList();
        var checks = reviewed.SelectMany(storm => storm.AcChecks.Index()).OrderBy(check => check.Index).ToList();
        var found = checks
            .TakeWhile((_, done) => done == 0 ? !cancellation.IsCancellationRequested : !deadline.HasPassed)
            .Select(check => check.Item())
            .ToList();
        return new()
        {
            Reviews = reviewed.ConvertAll(storm => storm.Review),
            Ac = [AcFindings.Merge(found)],
            AcLeftOut = checks.Count - found.Count,
        };
    }
}
