using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Review;

/// <summary>The plan that needs no solver: nothing is picked up, and no unit gives anything.</summary>
internal static class IdlePlan
{
    /// <summary>With the taps as they start, or else in neutral. Null if neither keeps the limits.</summary>
    public static PickupPlan? Of(PickupCase study, Outcomes outcomes, Strategy strategy, Area island)
    {
        return new[] { With(unit => unit.Start), With(_ => 0) }.FirstOrDefault(plan =>
            Enumerable
                .Range(0, study.Steps)
                .All(step => new PlanReview(study, outcomes, strategy, plan).IsFeasible(island, step))
        );

        PickupPlan With(Func<TapUnit, int> position) =>
            new(
                new Dictionary<int, int>(),
                island.Units.ToDictionary(unit => unit, unit => Always(Resting(study.Units[unit].Rating))),
                study
                    .Network.TapUnits.Index()
                    .Where(unit => island.Branches.Contains(unit.Item.Branch))
                    .ToDictionary(unit => unit.Index, unit => Always(position(unit.Item))),
                new Dictionary<int, int[]>()
            );

        UnitOutput Resting(PickupUnit unit) => new(new double[3], new double[3], study.RespondsAtRest(unit));

        T[] Always<T>(T value) => [.. Enumerable.Repeat(value, study.Steps)];
    }
}
