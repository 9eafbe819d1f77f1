using Stormline.Optimization.Admm;
using Stormline.Optimization.Linear;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>One microgrid's side of projected ADMM. It knows its own part of the feeder, and what its order says.</summary>
internal sealed class MicrogridController(PickupCase study, Outcomes outcomes, MicrogridOrder order)
{
    // A microgrid that can borrow allowance is held to this share of the study's gap. The top one has to fit whole loads
    // into what is left, which is harder to prove, so it gets all of it.
    private const double BorrowerGapShare = 0.3;

    /// <summary>One round of ADMM. Null when its own rows have no solution.</summary>
    public Proposal? Propose(double seconds, CancellationToken cancellation)
    {
        var own = Model(withNetwork: true);
        var weights = own.Area.Pickups.Select(
            pickup => study.Radial.Loads[pickup.Load].Kw / BorderTerms.ScaleKw(study)).ToList();
        own.Area.Model.Objective += order.Projection?.Cost(own.Area.Model, own.Pickups, weights, order.Pull.Penalty) ?? 0;
        if (new AreaSolver(own.Area, seconds, cancellation).Relax() is not { } solution)
        {
            return null;
        }

        var relaxed = Array.ConvertAll(own.Pickups, isOn => solution[isOn]);
        var projection = order.Projection?.After(relaxed) ?? Projection.Of(relaxed);
        var rounding = relaxed.Select((isOn, index) => weights[index] * Math.Abs(isOn - projection.Rounded[index]))
            .Sum() / study.Steps;
        return new Proposal(
            Array.ConvertAll(own.Shared, value => solution[value]), projection, rounding, -solution[own.Area.Cost]);
    }

    /// <summary>
    /// Finds whole values for its integers, fixes them and solves again, so that it meets the needs from below exactly.
    /// As for a whole island, the order is first found without the network. Null when there is no such plan.
    /// </summary>
    public Commitment? Commit(double seconds, CancellationToken cancellation)
    {
        var relaxed = Model(withNetwork: false);

        // One that may borrow any allowance need not know exactly how much, until its order is fixed.
        if (Solve(relaxed, relaxed.HasUpperBorder && order.Caution == Caution.None ? Goal.Draft : Goal.Plan) is not { } draft)
        {
            return null;
        }

        var ordered = Model(withNetwork: true);
        ordered.Area.FixPickups(relaxed.Area.Read(draft));
        return Finish(ordered) ?? Finish(Model(withNetwork: true));

        Commitment? Finish(MicrogridModel own) =>
            Solve(own, Goal.Plan) is { } best
                ? own.Read(new AreaSolver(own.Area, seconds / 10, cancellation).Steady(best))
                : null;

        Solution? Solve(MicrogridModel own, Goal goal) => new AreaSolver(own.Area, 0.3 * seconds, cancellation).Solve(
            goal,
            _ => (own.HasUpperBorder
                ? BorrowerGapShare
                : 1) * study.Request.Solve.Gap * study.Steps * own.Area.Area.Loads.Sum(study.StepValue),
            order.Projection is { } projection ? (own.Pickups, projection.Rounded) : null).Best;
    }

    private MicrogridModel Model(bool withNetwork) => new(study, outcomes, order, withNetwork);
}
