using Stormline.Optimization.Linear;
using Stormline.Studies.Equipment;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Pickup.Model;

/// <summary>What a unit gives in one step of a model.</summary>
/// <param name="Responds">1 when its kW count toward the frequency limit.</param>
internal sealed record UnitTerms(IReadOnlyList<InjectionTerm> Injections, Expression Responds)
{
    public Expression Kw => Expression.Sum(Injections.Select(injection => injection.Kw));
}

/// <summary>The rows of each kind of unit, over all steps.</summary>
internal static class UnitRows
{
    public static UnitTerms[] Add(LinearModel model, PickupCase study, int unit, Area area) =>
        study.Units[unit] switch
        {
            (PickupGenerator generator, var node) => Generator(model, study, generator, node, area.Former == unit),
            (PickupBattery battery, var node) => Storage(model, study, battery, node, area.Former == unit),
            var (rating, node) => Renewable(model, study, (PickupRenewable)rating, node, area.MaySpill),
        };

    public static UnitOutput Read(PickupCase study, UnitTerms terms, Solution solution)
    {
        var output = new UnitOutput(new double[3], new double[3], solution[terms.Responds] > 0.5);
        foreach (var (node, kw, kvar, wanted) in terms.Injections)
        {
            var phases = (wanted & study.Radial.Nodes[node].Phases).Indexes();
            Array.ForEach(phases, phase =>
                (output.Kw[phase], output.Kvar[phase]) = (solution[kw] / phases.Length, solution[kvar] / phases.Length)
            );
        }

        return output;
    }

    // The ramp limits the sum of the phases, from a standstill.
    private static UnitTerms[] Generator(
        LinearModel model,
        PickupCase study,
        PickupGenerator unit,
        int node,
        bool forms
    )
    {
        // Behind a delta winding, what it gave on one phase would not reach that phase of the feeder.
        var byPhase = forms || study.Feeder.Buses[study.Radial.Nodes[node].Bus].IsGrounded;
        var kvar = unit.Kvar!.Value;
        var steps = new UnitTerms[study.Steps];
        for (var step = 0; step < steps.Length; step++)
        {
            steps[step] = new(
                byPhase
                    ? ByPhase(model, study, node, 0, unit.Kw, kvar)
                    : [new InjectionTerm(node, model.Continuous(0, unit.Kw), model.Continuous(-kvar, kvar))],
                1
            );
            model.RequireWithin(steps[step].Kw - (step > 0 ? steps[step - 1].Kw : 0), unit.RampKw!.Value);
        }

        return steps;
    }

    private static UnitTerms[] Storage(LinearModel model, PickupCase study, PickupBattery rating, int node, bool forms)
    {
        // Charge and room beyond what the steps can use would only spoil the solver's scaling.
        var (battery, responseKwh) = (rating.ToBattery(), study.ResponseKwh(rating));
        var mostKwh = responseKwh + (battery.Kw * study.Steps * study.Request.StepHours / battery.Efficiency);
        var startKwh = Math.Min(battery.StartKwh, mostKwh);
        var roomKwh = Math.Min(battery.Kwh - battery.StartKwh, mostKwh);
        battery = battery with { StartKwh = startKwh, Kwh = startKwh + roomKwh };
        var rows = new BatteryRows(model, battery, study.Steps, study.Request.StepHours);
        return
        [
            .. Enumerable
                .Range(0, study.Steps)
                .Select(step =>
                {
                    // It responds only if it is not charging, and has the energy to keep that up for the step.
                    var responds = model.Binary();
                    model.Add(responds <= rows.OneWayOnly(step));
                    model.Add(responseKwh * responds <= (step > 0 ? rows.StoredKwh[step - 1] : battery.StartKwh));
                    return new UnitTerms(Injections(rows.OutputKw(step)), responds);
                }),
        ];

        // One that holds the voltage gives each phase what it lacks, as a generator does.
        InjectionTerm[] Injections(Expression outputKw)
        {
            if (!forms)
            {
                return [new InjectionTerm(node, outputKw, model.Continuous(-battery.Kvar, battery.Kvar))];
            }

            var byPhase = ByPhase(model, study, node, -battery.Kw, battery.Kw, battery.Kvar);
            model.Add(Expression.Sum(byPhase.Select(phase => phase.Kw)).EqualTo(outputKw));
            return byPhase;
        }
    }

    // Each phase has its share of the rating.
    private static InjectionTerm[] ByPhase(
        LinearModel model,
        PickupCase study,
        int node,
        double leastKw,
        double mostKw,
        double kvar
    )
    {
        var phases = study.Network.PhasesAt(node);
        return Array.ConvertAll(phases, phase => new InjectionTerm(
            node,
            model.Continuous(leastKw / phases.Length, mostKw / phases.Length),
            model.Continuous(-kvar / phases.Length, kvar / phases.Length),
            PhaseSets.Only(phase)
        ));
    }

    private static UnitTerms[] Renewable(
        LinearModel model,
        PickupCase study,
        PickupRenewable unit,
        int node,
        bool maySpill
    ) =>
        [
            .. unit
                .ForecastKw.Take(study.Steps)
                .Select(kw => new UnitTerms(
                    [
                        new InjectionTerm(
                            node,
                            maySpill ? model.Continuous(0, kw) : kw,
                            unit.Kvar is > 0 and var kvar ? model.Continuous(-kvar, kvar) : 0
                        ),
                    ],
                    0
                )),
        ];
}
