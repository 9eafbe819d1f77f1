using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Pickup.Distributed;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Review;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;

namespace Stormline.Studies.Pickup;

/// <summary>
/// The first round plans whole islands. Then the microgrids negotiate, one activity each in every round. The last
/// round reviews each strategy's plan.
/// </summary>
internal sealed class PickupStudy : Study<PickupStudy.State, PickupStudy.Piece, PickupStudy.Answer>
{
    // Even past the time limit a microgrid gets this long, so that a negotiation can end in a plan.
    private const double LeastSeconds = 10;

    private readonly PickupCase study;
    private readonly Outcomes outcomes;

    private PickupStudy(PickupCase study) => (this.study, outcomes) = (study, new Outcomes(study));

    public override StudyRequest Request => study.Request;

    private Layout Layout => study.Layout;

    public static PickupStudy Load(JsonObject json, InputFiles files) => new(PickupCase.Read(json, files));

    protected override Step<State, Piece> Next(
        State? state, IReadOnlyList<(Piece Work, Answer Answer)> done, RoundFacts facts, IStudyStore store,
            CancellationToken cancellation)
    {
        var cancelled = facts.Stop == StopReason.Cancelled;
        if (state is null)
        {
            state = new State([.. Negotiated().Select(island => Negotiation.Start(study, island))]);
            if (WholeIslands(facts) is { Count: > 0 } islands && !cancelled)
            {
                return new(state, "planning whole islands", islands);
            }
        }

        state = Absorb(state, done, facts);
        if (cancelled || state.Reviews.Count > 0)
        {
            return new(state, "finishing", []);
        }

        var seconds = Allowed(
            Math.Max(LeastSeconds, (study.Request.Solve.TimeLimitSeconds - facts.Standing.Seconds) / 8), facts);
        var orders = state.Negotiations.SelectMany(negotiation => negotiation.Orders(Layout)).ToList();
        var plans = Plans(state);
        return orders.Count > 0
            ? new(state, "microgrids negotiating", orders.ConvertAll(
                order => new Piece(Strategy.Distributed, seconds) { Order = order }), TallyOf(state, plans, final: false))
            : new(state, "checking the plans", [.. plans.Select(each => new Piece(each.Key, 0) { Review = each.Value.Plan })],
                TallyOf(state, plans, final: true));
    }

    protected override Answer Do(Piece work, IStudyStore store, CancellationToken cancellation) => work switch
    {
        { Review: { } plan } => new() { Review = new PlanReview(study, outcomes, work.Strategy, plan).Steps() },
        { Order: { Needs: null } order } =>
            new() { Proposal = new MicrogridController(study, outcomes, order).Propose(work.Seconds, cancellation) },
        { Order: { } order } =>
            new() { Commitment = new MicrogridController(study, outcomes, order).Commit(work.Seconds, cancellation) },
        _ => new()
        {
            Planned = new IslandPlanner(
            study, outcomes, Layout.Islands[work.Island], work.Strategy, work.Seconds, cancellation).Plan()
        },
    };

    protected override string Label(Piece work) => work switch
    {
        { Review: not null } => $"the check of the strategy {work.Strategy}",
        { Order: { } order } => $"the microgrid '{Layout.Parts[order.Part].Name}'",
        _ => $"the strategy {work.Strategy} in '{Layout.Islands[work.Island].Name}'",
    };

    protected override StudyOutput? Conclude(State state, RoundFacts facts, IStudyStore store)
    {
        // A cancelled study has had no round of reviews.
        var strategies = Plans(state).ToDictionary(each => each.Key, each => new StrategyResult(
            each.Value.Plan!.Value(study),
            each.Value.Bound,
            each.Value.Seconds,
            state.Reviews.GetValueOrDefault(each.Key) ?? new PlanReview(study, outcomes, each.Key, each.Value.Plan).Steps()));
        var stop = facts.Stop == StopReason.Cancelled ? StopReason.Cancelled : state.Hurried;
        return strategies.Count == 0 && stop == StopReason.Cancelled
            ? null
            : new StudyOutput(PickupSummary.Of(study, strategies, state.Negotiations, stop), []);
    }

    private static double Allowed(double seconds, RoundFacts facts) => Math.Min(seconds, facts.LongestWorkSeconds ?? seconds);

    // An island of one microgrid has nobody to negotiate with.
    private IEnumerable<int> Negotiated() => study.Request.Strategies.Contains(Strategy.Distributed)
        ? Layout.Borders.Select(border => Layout.Parts[border.Lower].Island).Distinct()
        : [];

    private List<Piece> WholeIslands(RoundFacts facts)
    {
        var negotiated = Negotiated().ToList();
        var wanted = study.Request.Strategies.Reverse()
            .SelectMany(strategy => Layout.Islands.Select(island => (Strategy: strategy, island.Island)))
            .Where(each => each.Strategy != Strategy.Distributed || !negotiated.Contains(each.Island)).ToList();
        var turns = Math.Ceiling((double)wanted.Count / Math.Max(1, facts.Slots)) * (negotiated.Count > 0 ? 2 : 1);
        return wanted.ConvertAll(each =>
            new Piece(each.Strategy, Allowed(study.Request.Solve.TimeLimitSeconds / turns, facts)) { Island = each.Island });
    }

    private State Absorb(State state, IReadOnlyList<(Piece Work, Answer Answer)> done, RoundFacts facts)
    {
        // The orchestrator's verdict on the gap is about the centralized plan, and must not end a negotiation.
        var limit = (facts.Standing with { Bound = null }).Verdict(study.Request.StopRule());
        var negotiating = done.Any(each => each.Work.Order is not null);
        return state with
        {
            Islands = [.. state.Islands, .. done.Where(each => each.Answer.Planned is not null)
                .Select(each => new IslandPlan(each.Work.Strategy, each.Answer.Planned!))],
            Negotiations = [.. state.Negotiations.Select(After)],
            Reviews = done.Where(each => each.Answer.Review is not null)
                .ToDictionary(each => each.Work.Strategy, each => each.Answer.Review!),
            NegotiatedSeconds = state.NegotiatedSeconds + (negotiating ? facts.Standing.Seconds - state.Seconds : 0),
            Seconds = facts.Standing.Seconds,
            Hurried = state.Hurried ?? (negotiating ? limit : null),
        };

        Negotiation After(Negotiation negotiation)
        {
            var own = done.Where(each => each.Work.Order is { } order && negotiation.Parts.Contains(order.Part)).ToList();
            return own.Count == 0 ? negotiation
                : negotiation.Turn is null
                    ? negotiation.AfterProposals(study, own.ConvertAll(each => each.Answer.Proposal), limit is not null)
                : negotiation.AfterCommitments(
                    study, own.ConvertAll(each => (each.Work.Order!.Part, each.Answer.Commitment)), limit is not null);
        }
    }

    /// <summary>The strategies that have a plan for every island.</summary>
    private Dictionary<Strategy, Planned> Plans(State state)
    {
        var plans = new Dictionary<Strategy, Planned>();
        foreach (var strategy in study.Request.Strategies)
        {
            var parts = state.Islands.Where(island => island.Strategy == strategy).Select(island => island.Planned).ToList();
            var distributed = strategy == Strategy.Distributed;
            parts.AddRange(
                state.Negotiations.Where(_ => distributed).Select(negotiation => new Planned(negotiation.Best, null, 0)));
            if (parts.Count == Layout.Islands.Count && parts.TrueForAll(part => part.Plan is not null))
            {
                // A distributed plan keeps the centralized limits too, so their bound holds for it unless it spills.
                var borrowed = distributed && !state.Negotiations.Any(negotiation => negotiation.MaySpill)
                    ? plans.GetValueOrDefault(Strategy.Centralized)?.Bound
                    : null;
                var plan = PickupPlan.Join(parts.ConvertAll(part => part.Plan!));
                var bound = parts.TrueForAll(part => part.Bound is not null) ? parts.Sum(part => part.Bound) : borrowed;
                var seconds = parts.Sum(part => part.Seconds) + (distributed ? state.NegotiatedSeconds : 0);
                plans[strategy] = new Planned(plan, -Standing.Settled(-bound, -plan.Value(study)), seconds);
            }
        }

        return plans;
    }

    // A standing keeps the lowest objective that it has seen, so it is told of a plan only once that plan is final.
    private Tally TallyOf(State state, Dictionary<Strategy, Planned> plans, bool final) =>
        PickupSummary.Recommended(plans.Keys) is { } strategy
            && (final || strategy == Strategy.Centralized || state.Negotiations.Count == 0)
            ? new Tally { CandidateCosts = [plans[strategy].Plan!.Value(study)], ProvenBound = plans[strategy].Bound }
            : new Tally();

    internal sealed record State(IReadOnlyList<Negotiation> Negotiations)
    {
        public IReadOnlyList<IslandPlan> Islands { get; init; } = [];

        public IReadOnlyDictionary<Strategy, List<PickupStep>> Reviews { get; init; } =
            new Dictionary<Strategy, List<PickupStep>>();

        /// <summary>The study's clock when this round was planned.</summary>
        public double Seconds { get; init; }

        public double NegotiatedSeconds { get; init; }

        /// <summary>The limit that cut a negotiation short.</summary>
        public StopReason? Hurried { get; init; }
    }

    internal sealed record IslandPlan(Strategy Strategy, Planned Planned);

    /// <summary>A plan to review, an order for a microgrid, or else a whole island to plan.</summary>
    internal sealed record Piece(Strategy Strategy, double Seconds)
    {
        public int Island { get; init; }

        public MicrogridOrder? Order { get; init; }

        public PickupPlan? Review { get; init; }
    }

    internal sealed record Answer
    {
        public Planned? Planned { get; init; }

        public Proposal? Proposal { get; init; }

        public Commitment? Commitment { get; init; }

        public List<PickupStep>? Review { get; init; }
    }
}
