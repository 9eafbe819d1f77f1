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
    public static UnitTerms[] Add(LinearModel model, PickupCase study, Unit unit, bool maySpill) =>
        unit.Rating switch
        {
            PickupGenerator generator => Generator(model, study, generator, unit.Node),
            PickupBattery battery => Storage(model, study, battery, unit.Node),
            _ => Renewable(model, study, (PickupRenewable)unit.Rating, unit.Node, maySpill),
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

    // Each phase has its share of the rating. The ramp limits their sum, from a standstill.
    private static UnitTerms[] Generator(LinearModel model, PickupCase study, PickupGenerator generator, int node)
    {
        var phases = study.Network.PhasesAt(node);
        var (kw, kvar) = (generator.Kw / phases.Length, generator.Kvar!.Value / phases.Length);
        var steps = new UnitTerms[study.Steps];
        for (var step = 0; step < steps.Length; step++)
        {
            steps[step] = new(
                [
                    .. phases.Select(phase => new InjectionTerm(
                        node,
                        model.Continuous(0, kw),
                        model.Continuous(-kvar, kvar),
                        PhaseSets.Only(phase)
                    )),
                ],
                1
            );
            model.RequireWithin(steps[step].Kw - (step > 0 ? steps[step - 1].Kw : 0), generator.RampKw!.Value);
        }

        return steps;
    }

    private static UnitTerms[] Storage(LinearModel model, PickupCase study, PickupBattery rating, int node)
    {
        var battery = rating.ToBattery();
        var rows = new BatteryRows(model, battery, study.Steps, study.Request.StepHours);
        var responseKwh = study.ResponseKwh(rating);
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
                    return new UnitTerms(
                        [new InjectionTerm(node, rows.OutputKw(step), model.Continuous(-battery.Kvar, battery.Kvar))],
                        responds
                    );
                }),
        ];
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
                            model.Continuous(-unit.Kvar!.Value, unit.Kvar.Value)
                        ),
                    ],
                    0
                )),
        ];
}
