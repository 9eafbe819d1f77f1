using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Pickup.Distributed;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Review;
using Stormline.Studies.Pickup.Search;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;

namespace Stormline.Studies.Pickup;

/// <summary>
/// The first round plans whole islands. Then the microgrids negotiate, one activity each in every round. The last
/// round reviews each strategy's plan.
/// </summary>
internal sealed class PickupStudy : Study<PickupState, PickupStudy.Piece, PickupStudy.Answer>
{
    // For the checks of a study that was cancelled.
    private const double HastySeconds = 2;

    private const string Planning = "planning whole islands";

    private readonly PickupCase study;
    private readonly Outcomes outcomes;

    private PickupStudy(PickupCase study) => (this.study, outcomes) = (study, new Outcomes(study));

    public override StudyRequest Request => study.Request;

    public override IReadOnlyList<string> Warnings => study.Warnings;

    private Layout Layout => study.Layout;

    public static PickupStudy Load(JsonObject json, InputFiles files) => new(PickupCase.Read(json, files));

    protected override Step<PickupState, Piece> Next(
        PickupState? state,
        IReadOnlyList<(Piece Work, Answer Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var cancelled = facts.Stop == StopReason.Cancelled;
        var clock = new PickupClock(study.Request.Solve.TimeLimitSeconds, facts);
        if (state is null)
        {
            state = new PickupState([.. Negotiated().Select(island => Negotiation.Start(study, island))]);
            if (Layout.Islands.Count > 0 && !cancelled)
            {
                // The gap is that of all islands together, so each is first planned briefly if there are several.
                var islands = WholeIslands([.. Wanted()], clock);
                return new(
                    state,
                    Planning,
                    islands.ConvertAll(each => each with { Briefly = Layout.Islands.Count > 1 }),
                    new Tally()
                );
            }
        }

        state = Absorb(state, done, facts, clock, cancellation);
        if (cancelled || state.Reviews.Count > 0)
        {
            return new(state, "finishing", []);
        }

        if (done.Any(each => each.Work.Briefly) && Unproven(state) is { Count: > 0 } unproven)
        {
            var again = WholeIslands(unproven.ConvertAll(each => (each.Strategy, each.Island)), clock);
            var pieces = again.Zip(unproven, (piece, brief) => piece with { Before = brief.Planned });
            return new(state, Planning, [.. pieces], new Tally());
        }

        var errands = state.Negotiations.SelectMany(negotiation => negotiation.Errands(study)).ToList();
        if (errands.Count > 0 && clock.SecondsToAgree > 0)
        {
            var seconds = clock.ForErrands(errands.Count);
            var pieces = errands.Select(each => new Piece(Strategy.Distributed, seconds, seconds) { Errand = each });
            return new(state, "microgrids negotiating", [.. pieces], new Tally());
        }

        state = errands.Count > 0 ? state with { Hurried = StopReason.Time } : state;

        // Only the final plan is told to the standing, since a more valuable one may not be the recommended one.
        var plans = state.Plans(study, outcomes, mayIdle: true);
        var tally = PickupSummary.Recommended(study, plans) is { } best
            ? new Tally { CandidateCosts = [plans[best].Plan!.Value(study)], ProvenBound = plans[best].Bound }
            : new Tally();
        var distinct = plans.Where(each => ReviewedAs(each.Key, state) == each.Key).ToList();
        var most = clock.ForChecks(distinct.Count);
        var reviews = distinct.Select(each => new Piece(each.Key, most, most) { Review = each.Value.Plan });
        return new(state, "checking the plans", [.. reviews], tally);
    }

    protected override Answer Do(Piece work, IStudyStore store, CancellationToken cancellation)
    {
        using var inTime = new Deadline(work.Seconds, cancellation);
        using var atLatest = new Deadline(work.MostSeconds, cancellation);
        if (work.Review is { } plan)
        {
            return new() { Review = new PlanReview(study, outcomes, work.Strategy, plan).Steps(atLatest) };
        }

        var sample = outcomes.For(work.Strategy);
        if (work.Errand is { } errand)
        {
            var reply = new MicrogridController(study, sample, errand, atLatest.Token).Answer();
            return new() { Reply = reply, OutOfTime = atLatest.HasPassed };
        }

        var planner = new IslandPlanner(study, sample, Layout.Islands[work.Island], inTime, atLatest.Token);
        var isSketch = work.Strategy == Strategy.Distributed;
        return new() { Planned = isSketch ? planner.Sketch() : planner.Plan(work.Briefly, work.Before) };
    }

    protected override string Label(Piece work) =>
        work switch
        {
            { Review: not null } => $"the check of the strategy {work.Strategy}",
            { Errand: { } errand } => $"the microgrid '{Layout.Parts[errand.Part].Name}'",
            _ => $"the strategy {work.Strategy} in the island of '{FormerOf(Layout.Islands[work.Island])}'",
        };

    protected override StudyOutput? Conclude(PickupState state, RoundFacts facts, IStudyStore store)
    {
        var cancelled = facts.Stop == StopReason.Cancelled;
        var plans = state.Plans(study, outcomes, mayIdle: !cancelled);
        if (cancelled && plans.Count == 0)
        {
            return null;
        }

        // A cancelled study has had no round of reviews.
        using var hasty = new Deadline(HastySeconds, CancellationToken.None);
        var reviews = plans.ToDictionary(
            each => each.Key,
            each =>
                state.Reviews.GetValueOrDefault(ReviewedAs(each.Key, state))
                ?? new PlanReview(study, outcomes, each.Key, each.Value.Plan!).Steps(hasty)
        );
        var stop = cancelled ? StopReason.Cancelled : state.Hurried;
        return new StudyOutput(PickupSummary.Of(study, plans, reviews, state, stop), []);
    }

    private string FormerOf(Area island) => study.Units[island.Former!.Value].Rating.Name;

    // Where no microgrids agreed on a plan of their own, the distributed plan is the centralized one.
    private Strategy ReviewedAs(Strategy strategy, PickupState state) =>
        strategy == Strategy.Distributed
        && study.Strategies.Contains(Strategy.Centralized)
        && state.Negotiations.All(state.StandsIn)
            ? Strategy.Centralized
            : strategy;

    // An island of one microgrid has nobody to negotiate with.
    private IEnumerable<int> Negotiated() =>
        study.Strategies.Contains(Strategy.Distributed)
            ? Layout.Borders.Select(border => Layout.Parts[border.Lower].Island).Distinct()
            : [];

    // The distributed strategy takes an island's bound from the centralized one, and a lone microgrid's plan too.
    private IEnumerable<(Strategy Strategy, int Island)> Wanted() =>
        (
            from strategy in study.Strategies.Reverse()
            from island in Layout.Islands.Select(area => area.Island)
            let borrows = strategy == Strategy.Distributed
                && (study.Strategies.Contains(Strategy.Centralized) || !Negotiated().Contains(island))
            select (borrows ? Strategy.Centralized : strategy, island)
        ).Distinct();

    // The islands that are outside the gap, of the strategies whose islands together are.
    private List<IslandPlan> Unproven(PickupState state) =>
        [
            .. from islands in state
                .Islands.Where(each => each.Strategy != Strategy.Distributed)
                .GroupBy(each => each.Strategy)
            where !PickupState.Join(study, [.. islands.Select(each => each.Planned)]).IsWithinGap(study)
            from each in islands
            where !each.Planned.IsWithinGap(study)
            select each,
        ];

    private List<Piece> WholeIslands(List<(Strategy Strategy, int Island)> wanted, PickupClock clock)
    {
        var (seconds, mostSeconds) = clock.ForIslands(wanted.Count, share: Negotiated().Any() ? 0.5 : 1);
        return wanted.ConvertAll(each => new Piece(each.Strategy, seconds, mostSeconds) { Island = each.Island });
    }

    private PickupState Absorb(
        PickupState state,
        IReadOnlyList<(Piece Work, Answer Answer)> done,
        RoundFacts facts,
        PickupClock clock,
        CancellationToken cancellation
    )
    {
        using var toAgree = new Deadline(clock.SecondsToAgree, cancellation);
        var limit =
            facts.Stop != StopReason.Cancelled && (clock.SecondsLeft <= 0 || done.Any(each => each.Answer.OutOfTime))
                ? StopReason.Time
                : facts.Stop ?? facts.Standing.Verdict(study.Request.StopRule());
        var replies = done.Select(each => each.Answer.Reply).OfType<Reply>().ToList();
        var planned = done.Where(each => each.Answer.Planned is not null)
            .Select(each => new IslandPlan(each.Work.Strategy, each.Work.Island, each.Answer.Planned!));
        return state with
        {
            Islands = [.. state.Islands, .. planned],
            Negotiations = [.. state.Negotiations.Select(After)],
            Reviews = done.Where(each => each.Answer.Review is not null)
                .ToDictionary(each => each.Work.Strategy, each => each.Answer.Review!),
            NegotiatedSeconds =
                state.NegotiatedSeconds + (replies.Count > 0 ? facts.Standing.Seconds - state.Seconds : 0),
            Seconds = facts.Standing.Seconds,
            Hurried = state.Hurried ?? (replies.Count > 0 ? limit : null),
        };

        Negotiation After(Negotiation negotiation) =>
            replies.FindAll(reply => negotiation.Parts.Contains(reply.Part)) is { Count: > 0 } own
                ? negotiation.After(study, own, hurry: limit is not null, toAgree.Token)
                : negotiation;
    }

    /// <summary>
    /// A plan to review, a microgrid's errand, or else a whole island to plan. For the distributed strategy, a whole
    /// island gets only a first plan and a bound.
    /// </summary>
    /// <param name="Seconds">For finding a better plan.</param>
    /// <param name="MostSeconds">For finding any.</param>
    internal sealed record Piece(Strategy Strategy, double Seconds, double MostSeconds)
    {
        public int Island { get; init; }

        public bool Briefly { get; init; }

        /// <summary>What the brief try found.</summary>
        public Planned? Before { get; init; }

        public Errand? Errand { get; init; }

        public PickupPlan? Review { get; init; }
    }

    internal sealed record Answer
    {
        public Planned? Planned { get; init; }

        public Reply? Reply { get; init; }

        public List<PickupStep>? Review { get; init; }

        /// <summary>Whether an errand used all of its time.</summary>
        public bool OutOfTime { get; init; }
    }
}
