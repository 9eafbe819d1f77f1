namespace Stormline.Studies.Pickup.Model;

/// <summary>What a unit gives in one step, by phase.</summary>
/// <param name="Responds">Whether its kW count toward the frequency limit.</param>
internal sealed record UnitOutput(double[] Kw, double[] Kvar, bool Responds);

/// <summary>
/// The plan of one area or of several. Keys are places in the study's lists, and arrays run over the steps.
/// </summary>
/// <param name="PickupSteps">For the loads that are picked up, the step from 0.</param>
internal sealed record PickupPlan(
    IReadOnlyDictionary<int, int> PickupSteps,
    IReadOnlyDictionary<int, UnitOutput[]> Outputs,
    IReadOnlyDictionary<int, int[]> Taps,
    IReadOnlyDictionary<int, int[]> Capacitors
)
{
    private const double SpillToleranceKw = 0.01;

    public static PickupPlan Join(IReadOnlyList<PickupPlan> plans) =>
        new(
            plans.SelectMany(plan => plan.PickupSteps).ToDictionary(),
            plans.SelectMany(plan => plan.Outputs).ToDictionary(),
            plans.SelectMany(plan => plan.Taps).ToDictionary(),
            plans.SelectMany(plan => plan.Capacitors).ToDictionary()
        );

    /// <summary>The wind and PV that give less than their forecast in some step.</summary>
    public IEnumerable<PickupUnit> Spilling(PickupCase study) =>
        from unit in Outputs.Keys.Order()
        let rating = study.Units[unit].Rating
        where
            rating is PickupRenewable renewable
            && Outputs[unit].Zip(renewable.ForecastKw).Any(step => step.First.Kw.Sum() < step.Second - SpillToleranceKw)
        select rating;

    /// <summary>The worth of the energy served, less the cost of generation and operations.</summary>
    public double Value(PickupCase study)
    {
        var generatedKwh =
            study.Request.StepHours
            * Outputs
                .Where(unit => study.Units[unit.Key].Rating is PickupGenerator)
                .Sum(unit => unit.Value.Sum(output => output.Kw.Sum()));
        var operations =
            Taps.Sum(unit => Moves(study.Network.TapUnits[unit.Key].Start, unit.Value))
            + Capacitors.Values.Sum(states => Moves(0, states));
        return PickupSteps.Sum(load => study.StepValue(load.Key) * (study.Steps - load.Value))
            - (study.Request.Prices.GenerationPerKwh * generatedKwh)
            - (study.Request.Prices.Operation * operations);

        static int Moves(int start, int[] positions) =>
            positions.Prepend(start).Zip(positions, (before, now) => Math.Abs(now - before)).Sum();
    }
}
