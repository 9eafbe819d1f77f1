using System.Diagnostics;
using Stormline.Optimization.Linear;
using Stormline.Optimization.Progress;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Search;

/// <param name="Plan">Null when none was found.</param>
/// <param name="Bound">No plan is worth more.</param>
internal sealed record Planned(PickupPlan? Plan, double? Bound, double Seconds)
{
    /// <summary>Whether the bound also holds for plans that spill wind or sun.</summary>
    public bool MaySpill { get; init; }

    public bool OutOfTime { get; init; }

    public bool IsWithinGap(PickupCase study) =>
        Plan is not null
        && study.Request.Gaps().Between(Plan.Value(study), Bound)
            <= study.Request.Solve.Gap + Standing.GapTolerance;
}

/// <summary>
/// Plans a whole island. The network seldom decides the order, so orders are first found without it, which also bounds
/// every plan. Only if the network cannot carry them is the full model searched.
/// </summary>
/// <param name="inTime">Ends the search for a better plan and bound.</param>
/// <param name="atLatest">Ends the work that any plan needs, which may go on for longer.</param>
internal sealed class IslandPlanner(
    PickupCase study,
    Sample sample,
    Area island,
    CancellationToken inTime,
    CancellationToken atLatest
)
{
    // The rest of the gap is kept for what a dispatch costs.
    private const double OrderGapShare = 0.98;

    // A short search, such as one without the network when that has refused an order.
    private const int BoundEffort = 2;

    // The relaxed model guides the search for orders only where loads are many, and a plan is near its bound.
    private const int LoadsPerRestart = 10;
    private const int MostRestarts = 8;
    private const double NearShare = 0.95;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private PickupPlan? plan;
    private double? bound;

    private bool IsProven => bound is { } most && most - plan?.Value(study) <= Tolerance(most) + 1e-6;

    /// <param name="briefly">Whether to stop before the searches that may take all of the time.</param>
    public Planned Plan(bool briefly)
    {
        var search = new OrderSearch(study, sample, island, study.RandomFor(island));
        var draft = search.Best(search.Loans((_, _) => 0), search.Trials, inTime).PickupSteps;
        var carried = Dispatch(draft);
        if (!carried && !(Solver(withNetwork: true, atLatest).Thin(draft) is { } thinned && Dispatch(thinned)))
        {
            SearchWithNetwork(effort: 0, atLatest);
        }

        if (plan is null && !island.MaySpill && study.RatingsIn<PickupRenewable>(island).Any())
        {
            return Spilling().Plan(briefly) with { Seconds = clock.Elapsed.TotalSeconds };
        }

        FollowRelaxation(search, carried ? Math.Min(MostRestarts, island.Loads.Length / LoadsPerRestart) : 0);
        if (!IsProven && !inTime.IsCancellationRequested)
        {
            SearchWithoutNetwork(carried && !briefly ? int.MaxValue : BoundEffort);
        }

        if (!IsProven && !briefly && !inTime.IsCancellationRequested)
        {
            SearchWithNetwork(int.MaxValue, inTime);
        }

        return Result(outOfTime: !IsProven && inTime.IsCancellationRequested);
    }

    /// <summary>No plan, and a quick bound that holds whether or not a plan spills.</summary>
    public Planned BoundOnly()
    {
        if (!island.MaySpill)
        {
            return Spilling().BoundOnly();
        }

        Tighten(Solver(withNetwork: false, atLatest).QuickBound(Tolerance));
        return Result(outOfTime: false);
    }

    private IslandPlanner Spilling() => new(study, sample, island with { MaySpill = true }, inTime, atLatest);

    private Planned Result(bool outOfTime) =>
        new(plan, bound, clock.Elapsed.TotalSeconds) { MaySpill = island.MaySpill, OutOfTime = outOfTime };

    // The relaxed model knows which of many like loads weigh least on each step's tail, so it ranks them well.
    private void FollowRelaxation(OrderSearch search, int restarts)
    {
        var solver = Solver(withNetwork: false, atLatest);
        for (var restart = 0; solver.Relax() is { } relaxed; restart++)
        {
            Tighten(relaxed.Bound);
            if (
                IsProven
                || restart == restarts
                || plan?.Value(study) < NearShare * bound
                || inTime.IsCancellationRequested
            )
            {
                return;
            }

            var stepsOn = solver.Area.Pickups.ToLookup(pickup => pickup.Load, pickup => relaxed[pickup.IsOn]);
            search.Rank(load => stepsOn[load].Sum());
            Dispatch(search.Best(search.Loans((_, _) => 0), search.Trials, inTime).PickupSteps);
        }
    }

    private void SearchWithoutNetwork(int effort)
    {
        var solver = Solver(withNetwork: false, inTime);
        var (best, least) = solver.Search(
            new SearchLimits(most => OrderGapShare * Tolerance(most), effort) { Start = plan?.PickupSteps }
        );
        Tighten(least);
        if (best is not null && !(-best.Objective <= plan?.Value(study) + 1e-6))
        {
            Dispatch(solver.Area.Read(best).PickupSteps);
        }
    }

    private void SearchWithNetwork(int effort, CancellationToken cancellation)
    {
        var solver = Solver(withNetwork: true, cancellation);
        var (best, least) = solver.Search(new SearchLimits(Tolerance, effort) { Start = plan?.PickupSteps });
        Tighten(least);
        Keep(solver.Area, best);
    }

    private bool Dispatch(IReadOnlyDictionary<int, int> order)
    {
        var solver = Solver(withNetwork: true, atLatest);
        solver.Area.FixPickups(order);
        var limits = new SearchLimits(most => (1 - OrderGapShare) * Tolerance(most), Effort: 0);
        return Keep(solver.Area, solver.Search(limits).Best);
    }

    private bool Keep(AreaModel model, Solution? found)
    {
        var other = found is null ? null : model.Read(new AreaSolver(model, atLatest).Steady(found));
        plan = new[] { plan, other }.MaxBy(each => each?.Value(study));
        return other is not null;
    }

    // A model's cost is the plan's value with its sign turned.
    private void Tighten(double? leastCost) => bound = new[] { bound, -leastCost }.Min();

    // The gap is measured against the plan, which is worth less than the bound.
    private double Tolerance(double most) => Math.Abs(most) * study.Request.Solve.Gap / (1 + study.Request.Solve.Gap);

    private AreaSolver Solver(bool withNetwork, CancellationToken cancellation) =>
        new(new AreaModel(new LinearModel(), study, sample, island, withNetwork), cancellation);
}
