using System.Diagnostics;
using Stormline.Optimization.Linear;

namespace Stormline.Studies.Pickup.Model;

/// <param name="Plan">Null when none was found.</param>
/// <param name="Bound">No plan is worth more.</param>
internal sealed record Planned(PickupPlan? Plan, double? Bound, double Seconds);

/// <summary>
/// Plans a whole island in one model. The network seldom decides the order, so the order is first found without it,
/// which also bounds every plan. Only if the network cannot carry that order is the full model solved.
/// </summary>
internal sealed class IslandPlanner(
    PickupCase study, Outcomes outcomes, Area island, Strategy strategy, double seconds, CancellationToken cancellation)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public Planned Plan()
    {
        var relaxed = Model(withNetwork: false);
        var (order, cost) = Solver(relaxed, share: 0.5).Solve(Goal.Proof, bound => 0.98 * Tolerance(bound));
        var (plan, bound) = (order is null ? null : Dispatch(relaxed.Read(order)), -cost);
        if (bound is { } most && !(most - plan?.Value(study) <= Tolerance(most) + 1e-6))
        {
            var full = Model(withNetwork: true);
            var (best, fullCost) = Solver(full, share: 0.9).Solve(Goal.Proof, Tolerance);
            var found = best is null ? null : full.Read(Solver(full, share: 1).Steady(best));
            (plan, bound) = (new[] { plan, found }.MaxBy(each => each?.Value(study)), Math.Min(most, -fullCost ?? most));
        }

        var spent = clock.Elapsed.TotalSeconds;
        return plan is null && !island.MaySpill
            && new IslandPlanner(study, outcomes, island with { MaySpill = true }, strategy, seconds - spent, cancellation)
            .Plan() is var spilling
            ? spilling with { Seconds = spent + spilling.Seconds }
            : new Planned(plan, bound, spent);
    }

    // The gap is measured against the plan, which is worth less than the bound.
    private double Tolerance(double bound) => Math.Abs(bound) * study.Request.Solve.Gap / (1 + study.Request.Solve.Gap);

    private PickupPlan? Dispatch(PickupPlan order)
    {
        var model = Model(withNetwork: true);
        model.FixPickups(order);
        return Solver(model, share: 0.5).Solve(Goal.Proof, bound => 0.1 * Tolerance(bound)).Best is { } best
            ? model.Read(Solver(model, share: 1).Steady(best))
            : null;
    }

    private AreaModel Model(bool withNetwork) => new(new LinearModel(), study, outcomes, island, strategy, withNetwork);

    private AreaSolver Solver(AreaModel model, double share) =>
        new(model, share * (seconds - clock.Elapsed.TotalSeconds), cancellation);
}
