using Stormline.Optimization.Linear;

namespace Stormline.Studies.Equipment;

/// <summary>A battery's charge, discharge and stored energy over the steps of a model.</summary>
internal sealed class BatteryRows
{
    private readonly LinearModel model;
    private readonly Battery battery;

    /// <param name="units">How many such batteries there are, where the model decides that. One when left out.</param>
    /// <param name="mostUnits">The most that <paramref name="units"/> can be.</param>
    public BatteryRows(
        LinearModel model,
        Battery battery,
        int steps,
        double stepHours,
        Expression? units = null,
        int mostUnits = 1
    )
    {
        (this.model, this.battery) = (model, battery with { Kw = mostUnits * battery.Kw });
        units ??= 1;
        ChargeKw = UpTo(battery.Kw);
        DischargeKw = UpTo(battery.Kw);
        StoredKwh = UpTo(battery.Kwh);

        // A step's own flows move its stored energy, so that neither the first nor the last discharge is free.
        for (var step = 0; step < steps; step++)
        {
            var before = step == 0 ? battery.StartKwh * units : StoredKwh[step - 1];
            var gainKw = (battery.ChargeEfficiency * ChargeKw[step]) - (1 / battery.Efficiency * DischargeKw[step]);
            model.Add(StoredKwh[step].EqualTo(before + (stepHours * gainKw)));
            model.Require(StoredKwh[step] >= battery.ReserveKwh * units);
        }

        Expression[] UpTo(double rating) =>
            [
                .. Enumerable
                    .Range(0, steps)
                    .Select(_ =>
                    {
                        var variable = model.Continuous(0, mostUnits * rating);
                        model.Require(variable <= rating * units);
                        return variable;
                    }),
            ];
    }

    public IReadOnlyList<Expression> ChargeKw { get; }

    public IReadOnlyList<Expression> DischargeKw { get; }

    /// <summary>At the end of each step.</summary>
    public IReadOnlyList<Expression> StoredKwh { get; }

    /// <summary>What the grid gets. Negative while charging.</summary>
    public Expression OutputKw(int step) => DischargeKw[step] - ChargeKw[step];

    /// <summary>
    /// Forbids charging and discharging in one step. That only wastes energy, so a model that can spill can skip this.
    /// </summary>
    /// <returns>The new binary, which is 1 when the battery may discharge.</returns>
    public Expression OneWayOnly(int step)
    {
        var discharging = model.Binary();
        model.Add(DischargeKw[step] <= battery.Kw * discharging);
        model.Add(ChargeKw[step] <= battery.Kw * (1 - discharging));
        return discharging;
    }
}
