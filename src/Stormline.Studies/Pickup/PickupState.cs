using Stormline.Optimization.Progress;
using Stormline.Studies.Pickup.Distributed;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Review;
using Stormline.Studies.Pickup.Search;

namespace Stormline.Studies.Pickup;

internal sealed record IslandPlan(Strategy Strategy, int Island, Planned Planned);

/// <summary>What a pickup study keeps from one round to the next.</summary>
internal sealed record PickupState(IReadOnlyList<Negotiation> Negotiations)
{
    public IReadOnlyList<IslandPlan> Islands { get; init; } = [];

    public IReadOnlyDictionary<Strategy, List<PickupStep>> Reviews { get; init; } =
        new Dictionary<Strategy, List<PickupStep>>();

    /// <summary>The study's clock when this round was planned.</summary>
    public double Seconds { get; init; }

    public double NegotiatedSeconds { get; init; }

    /// <summary>The limit that cut a negotiation short.</summary>
    public StopReason? Hurried { get; init; }

    /// <summary>Islands together. They have a plan or a bound only if each has.</summary>
    public static Planned Join(PickupCase study, List<Planned> parts)
    {
        var plan = parts.TrueForAll(part => part.Plan is not null)
            ? PickupPlan.Join(parts.ConvertAll(part => part.Plan!))
            : null;
        var bound = parts.TrueForAll(part => part.Bound is not null) ? parts.Sum(part => part.Bound) : null;
        bound = study.Request.Gaps().Settled(bound, plan?.Value(study));
        return new Planned(plan, bound, parts.Sum(part => part.Seconds))
        {
            OutOfTime = parts.Exists(part => part.OutOfTime),
        };
    }

    /// <summary>The strategies that have a plan for every island.</summary>
    /// <param name="mayIdle">Whether an island with no other plan falls back on picking up nothing.</param>
    public Dictionary<Strategy, Planned> Plans(PickupCase study, Outcomes outcomes, bool mayIdle)
    {
        var plans = new Dictionary<Strategy, Planned>();
        foreach (var strategy in study.Strategies)
        {
            var whole = Join(study, [.. study.Layout.Islands.Select(island => PartOf(strategy, island))]);
            if (whole.Plan is not null)
            {
                var negotiated = strategy == Strategy.Distributed ? NegotiatedSeconds : 0;
                plans[strategy] = whole with { Seconds = whole.Seconds + negotiated };
            }
        }

        return plans;

        Planned PartOf(Strategy strategy, Area island)
        {
            var part = Found(study, strategy, island.Island);
            var plan = part.Plan ?? (mayIdle ? IdlePlan.Of(study, outcomes, strategy, island) : null);

            // A bound on the plans that take all wind and sun says nothing of one that spills.
            var holds = part.MaySpill || plan is null || !plan.Spilling(study).Any();
            var bound = holds ? part.Bound : null;
            return part with
            {
                Plan = plan,
                Bound = plan is null ? bound : bound ?? RoughBound.Of(study, outcomes.For(strategy), island),
            };
        }
    }

    /// <summary>Whether time ran out before an island's microgrids agreed, so that its whole plan stands in.</summary>
    public bool StandsIn(Negotiation negotiation) => negotiation.Best is null && Hurried == StopReason.Time;

    // A distributed plan keeps the centralized limits too, so their bound holds for it.
    private Planned Found(PickupCase study, Strategy strategy, int island)
    {
        // An island may have been planned twice, first briefly.
        var tries = Islands
            .Where(each => each.Island == island)
            .Where(each => (each.Strategy == Strategy.Unlimited) == (strategy == Strategy.Unlimited))
            .Select(each => each.Planned)
            .ToList();
        var best = tries.MaxBy(each => each.Plan?.Value(study)) ?? new Planned(null, null, 0);
        var planned = best with
        {
            Bound = tries.Where(each => each.MaySpill == best.MaySpill).Min(each => each.Bound),
            Seconds = tries.Sum(each => each.Seconds),
            OutOfTime = tries is [.., { OutOfTime: true }],
        };
        return
            Negotiations.FirstOrDefault(each => each.Island == island) is { } negotiation
            && strategy == Strategy.Distributed
            && !StandsIn(negotiation)
            ? planned with
            {
                Plan = negotiation.Best,
                Seconds = 0,
            }
            : planned;
    }
}
