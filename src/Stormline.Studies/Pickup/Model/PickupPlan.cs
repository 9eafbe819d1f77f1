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
    IReadOnlyDictionary<int, int[]> Capacitors)
{
    public static PickupPlan Join(IReadOnlyList<PickupPlan> plans) => new(
        plans.SelectMany(plan => plan.PickupSteps).ToDictionary(),
        plans.SelectMany(plan => plan.Outputs).ToDictionary(),
        plans.SelectMany(plan => plan.Taps).ToDictionary(),
        plans.SelectMany(plan => plan.Capacitors).ToDictionary());

    /// <summary>A load's power in a step, as a multiple of its nominal power.</summary>
    public double Level(PickupCase study, int load, int step) =>
        !PickupSteps.TryGetValue(load, out var first) || step < first ? 0 : step == first ? 1 + study.ColdShare : 1;

    /// <summary>The net load that these units allow in a step.</summary>
    public double AllowanceKw(PickupCase study, Area area, int step) =>
        study.Request.FrequencyResponse * area.Units.Where(unit => Outputs[unit][step].Responds)
            .Sum(unit => study.Units[unit].Rating.Kw);

    /// <summary>The worth of the energy served, less the cost of generation and operations.</summary>
    public double Value(PickupCase study)
    {
        var generatedKwh = study.Request.StepHours * Outputs.Where(unit => study.Units[unit.Key].Rating is PickupGenerator)
            .Sum(unit => unit.Value.Sum(output => output.Kw.Sum()));
        var operations = Taps.Sum(unit => Moves(study.Network.TapUnits[unit.Key].Start, unit.Value))
            + Capacitors.Values.Sum(states => Moves(0, states));
        return PickupSteps.Sum(load => study.StepValue(load.Key) * (study.Steps - load.Value))
            - (study.Request.Prices.GenerationPerKwh * generatedKwh) - (study.Request.Prices.Operation * operations);

        static int Moves(int start, int[] positions) =>
            positions.Prepend(start).Zip(positions, (before, now) => Math.Abs(now - before)).Sum();
    }
}
