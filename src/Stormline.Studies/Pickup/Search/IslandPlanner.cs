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

    /// <summary>Whether the network could not carry the first order, which was found without it.</summary>
    public bool NetworkBinds { get; init; }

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
/// <param name="atLatest">Ends the work on a first plan, which may go on for longer.</param>
internal sealed class IslandPlanner(
    PickupCase study,
    Sample sample,
    Area island,
    Deadline inTime,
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

    // Of the time that is left: for a search with no solver, and for one whose order must then be dispatched.
    private const double DraftShare = 0.25;
    private const double SearchShare = 0.9;

    private const int MostRefills = 4;

    // Of an order that cannot be dispatched, the first loads are tried alone.
    private static readonly double[] KeptShares = [0.9, 0.75, 0.5, 0.25, 0.1];

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private PickupPlan? plan;
    private double? bound;
    private bool networkBinds;
    private bool wasStopped;

    private bool IsProven => bound is { } most && most - plan?.Value(study) <= Tolerance(most) + 1e-6;

    private bool MayGoOn => !IsProven && !inTime.HasPassed && !wasStopped;

    private bool MustSpill => !island.MaySpill && study.RatingsIn<PickupRenewable>(island).Any();

    /// <param name="briefly">Whether to stop before the searches that may take all of the time.</param>
    /// <param name="before">What a brief try found, which this one goes on from.</param>
    public Planned Plan(bool briefly, Planned? before = null)
    {
        if (before?.Plan is not null && inTime.HasPassed)
        {
            return before with { Seconds = 0, OutOfTime = true };
        }

        if (before is { Plan: not null, MaySpill: true } && !island.MaySpill)
        {
            return Spilling().Plan(briefly, before);
        }

        var search = new OrderSearch(study, sample, island, study.RandomFor(island));
        if (before?.Plan is not null)
        {
            (plan, bound, networkBinds) = (before.Plan, before.Bound, before.NetworkBinds);
        }
        else if (!FindFirstPlan(search, search.Trials) && MustSpill)
        {
            return Spilling().Plan(briefly) with { Seconds = clock.Elapsed.TotalSeconds };
        }

        if (before is not { Plan: not null, OutOfTime: false })
        {
            FollowRelaxation(search, networkBinds ? 0 : Math.Min(MostRestarts, island.Loads.Length / LoadsPerRestart));
        }

        if (MayGoOn)
        {
            SearchWithoutNetwork(networkBinds || briefly ? BoundEffort : int.MaxValue);
        }

        if (MayGoOn && !briefly)
        {
            SearchWithNetwork(int.MaxValue);
        }

        return Result();
    }

    /// <summary>A first plan, and a quick bound that holds whether or not a plan spills.</summary>
    public Planned Sketch()
    {
        var search = new OrderSearch(study, sample, island, study.RandomFor(island));
        if (!FindFirstPlan(search, trials: 1) && MustSpill)
        {
            return Spilling().Sketch();
        }

        Tighten(Spilling().Solver(withNetwork: false, inTime.Token).QuickBound(Tolerance));
        return Result() with { MaySpill = true };
    }

    private IslandPlanner Spilling() => new(study, sample, island with { MaySpill = true }, inTime, atLatest);

    private Planned Result() =>
        new(plan, bound, clock.Elapsed.TotalSeconds)
        {
            MaySpill = island.MaySpill,
            OutOfTime = !IsProven && (inTime.HasPassed || wasStopped),
            NetworkBinds = networkBinds,
        };

    // The obvious order, or as much of it as the network carries.
    private bool FindFirstPlan(OrderSearch search, int trials)
    {
        var draft = Draft(search, trials);
        networkBinds = !Dispatch(draft, atLatest);
        if (!networkBinds)
        {
            return true;
        }

        if (Thinned(search, draft) is not { } thinned || !(Dispatch(thinned, atLatest) || DispatchPartOf(thinned)))
        {
            SearchWithNetwork(effort: 0);
        }

        return plan is not null;
    }

    // Puts off what the network cannot carry. At first other loads may take its place, and then none, so that it ends.
    private IReadOnlyDictionary<int, int>? Thinned(OrderSearch search, IReadOnlyDictionary<int, int> order)
    {
        var model = new AreaModel(new LinearModel(), study, sample: null, island, withNetwork: true);
        model.FixResponse();
        var solver = new AreaSolver(model, atLatest);
        for (var round = 0; solver.Delays(order) is { } delays; round++)
        {
            if (delays.Count == 0)
            {
                return order;
            }

            search.Delay(delays);
            order = round < MostRefills ? Draft(search, trials: 1) : search.Within(order).PickupSteps;
        }

        return null;
    }

    // Whole tap steps can refuse an order that the relaxed model carries.
    private bool DispatchPartOf(IReadOnlyDictionary<int, int> order) =>
        KeptShares
            .Select(share => (int)(share * order.Count))
            .Where(count => count > 0)
            .Distinct()
            .Any(count => Dispatch(order.OrderBy(load => load.Value).Take(count).ToDictionary(), atLatest));

    private IReadOnlyDictionary<int, int> Draft(OrderSearch search, int trials)
    {
        using var drafting = new Deadline(DraftShare * inTime.SecondsLeft, inTime.Token);
        return search.Best(search.Loans((_, _) => 0), trials, drafting.Token).PickupSteps;
    }

    // The relaxed model knows which of many like loads weigh least on each step's tail, so it ranks them well.
    private void FollowRelaxation(OrderSearch search, int restarts)
    {
        if (inTime.HasPassed)
        {
            return;
        }

        var solver = Solver(withNetwork: false, inTime.Token);
        for (var restart = 0; solver.Relax() is { } relaxed; restart++)
        {
            Tighten(relaxed.Bound);
            if (!MayGoOn || restart == restarts || plan?.Value(study) < NearShare * bound)
            {
                return;
            }

            var stepsOn = solver.Area.Pickups.ToLookup(pickup => pickup.Load, pickup => relaxed[pickup.IsOn]);
            search.Rank(load => stepsOn[load].Sum());
            Dispatch(Draft(search, search.Trials), inTime.Token);
        }
    }

    private void SearchWithoutNetwork(int effort)
    {
        using var searching = new Deadline(SearchShare * inTime.SecondsLeft, inTime.Token);
        var solver = Solver(withNetwork: false, searching.Token);
        var (best, least) = solver.Search(
            new SearchLimits(most => OrderGapShare * Tolerance(most), effort) { Start = plan?.PickupSteps }
        );
        wasStopped = searching.HasPassed;
        Tighten(least);
        if (best is not null && !(-best.Objective <= plan?.Value(study) + 1e-6))
        {
            Dispatch(solver.Area.Read(best).PickupSteps, inTime.Token);
        }
    }

    private void SearchWithNetwork(int effort)
    {
        using var searching = new Deadline(SearchShare * inTime.SecondsLeft, inTime.Token);
        var solver = Solver(withNetwork: true, searching.Token);
        var (best, least) = solver.Search(new SearchLimits(Tolerance, effort) { Start = plan?.PickupSteps });
        wasStopped = searching.HasPassed;
        Tighten(least);
        Keep(solver.Area, best, inTime.Token);
    }

    private bool Dispatch(IReadOnlyDictionary<int, int> order, CancellationToken cancellation)
    {
        var model = new AreaModel(new LinearModel(), study, sample, island, withNetwork: true, order: order);
        model.PreferVoltageMargin();
        var limits = new SearchLimits(most => (1 - OrderGapShare) * Tolerance(most), Effort: 0);
        return Keep(model, new AreaSolver(model, cancellation).Search(limits).Best, cancellation);
    }

    private bool Keep(AreaModel model, Solution? found, CancellationToken cancellation)
    {
        var other = found is null ? null : model.Read(new AreaSolver(model, cancellation).Steady(found));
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
