using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Search;

/// <summary>A limit on what an area's loads take together in each step.</summary>
/// <param name="PerLoad">By the load's place in the area, what it takes at its nominal power.</param>
/// <param name="Room">By step.</param>
/// <param name="OnRise">Whether it limits the change from the step before.</param>
internal sealed record PowerLimit(double[] PerLoad, double[] Room, bool OnRise = false);

/// <summary>
/// What an area's units can carry, roughly and with no model: there is no network, and a battery gives its energy
/// at a rate that rises with the steps. Every area lists the same limits, so an island's are its microgrids' sums.
/// </summary>
internal sealed class PowerBudget(PickupCase study, Area area)
{
    /// <summary>The net load that a step may add, while no battery charges.</summary>
    public double AllowanceKw =>
        study.Request.FrequencyResponse
        * study.RatingsIn<PickupUnit>(area).Where(study.RespondsAtRest).Sum(unit => unit.Kw);

    public List<PowerLimit> Limits() => [.. Enumerable.Range(0, 3).SelectMany(OfPhase), Ramp()];

    private IEnumerable<PowerLimit> OfPhase(int phase)
    {
        var kva = Array.ConvertAll(area.Loads, load => study.Network.LoadKva[load][phase]);
        var capacitorKvar = -study
            .Network.Capacitors.Where(bank => area.Nodes.Contains(bank.Node))
            .Sum(bank => bank.Kva[phase].Imaginary);
        var kvar = capacitorKvar + OnPhase(unit => unit.MostKvar());
        yield return new([.. kva.Select(load => load.Real)], ByStep(step => OnPhase(unit => MostKw(unit, step))));
        yield return new([.. kva.Select(load => load.Imaginary)], ByStep(_ => kvar));

        // The loads must take all wind and sun.
        yield return new(
            [.. kva.Select(load => -load.Real)],
            ByStep(step => area.MaySpill ? 0 : -OnPhase(unit => ForecastKw(unit, step)))
        );

        double OnPhase(Func<PickupUnit, double> power) =>
            area
                .Units.Select(unit => study.Units[unit])
                .Sum(unit =>
                    study.Network.PhasesAt(unit.Node) is var phases && phases.Contains(phase)
                        ? power(unit.Rating) / phases.Length
                        : 0
                );
    }

    private PowerLimit Ramp() =>
        new(
            Array.ConvertAll(area.Loads, load => study.Radial.Loads[load].Kw),
            ByStep(step =>
                study
                    .RatingsIn<PickupUnit>(area)
                    .Sum(unit =>
                        unit is PickupGenerator generator
                            ? generator.RampKw!.Value
                            : MostKw(unit, step) - (step > 0 ? MostKw(unit, step - 1) : 0)
                    )
            ),
            OnRise: true
        );

    private double[] ByStep(Func<int, double> room) => [.. Enumerable.Range(0, study.Steps).Select(room)];

    private static double ForecastKw(PickupUnit unit, int step) => (unit as PickupRenewable)?.ForecastKw[step] ?? 0;

    private double MostKw(PickupUnit unit, int step) =>
        unit switch
        {
            PickupGenerator => unit.Kw,
            PickupBattery battery => Math.Clamp(
                ShareOf(step) * SpareKwh(battery) * battery.Efficiency / study.Request.StepHours,
                0,
                unit.Kw
            ),
            _ => ForecastKw(unit, step),
        };

    private double ShareOf(int step) => 2.0 * (step + 1) / (study.Steps * (study.Steps + 1));

    private double SpareKwh(PickupBattery battery) => battery.ToBattery().StartKwh - study.ResponseKwh(battery);
}
