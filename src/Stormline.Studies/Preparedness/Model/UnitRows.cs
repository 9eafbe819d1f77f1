using Stormline.Optimization.Linear;
using Stormline.Studies.Equipment;

namespace Stormline.Studies.Preparedness.Model;

internal readonly record struct Power(Expression Kw, Expression Kvar)
{
    public static Power None { get; } = new(0, 0);

    public static Power operator +(Power left, Power right) => new(left.Kw + right.Kw, left.Kvar + right.Kvar);

    public static Power Sum(IEnumerable<Power> parts)
    {
        var all = parts.ToList();
        return new Power(Expression.Sum(all.Select(part => part.Kw)), Expression.Sum(all.Select(part => part.Kvar)));
    }
}

/// <summary>What a unit does in one step. A battery that charges gives less than 0.</summary>
/// <param name="ToGrid">What it gives to its live zone.</param>
/// <param name="ToOwnBus">What it gives to its dead bus.</param>
/// <param name="ChargeKw">What it takes from the substation, where the network is not modelled.</param>
internal sealed record UnitTerms(Expression Running, Power ToGrid, Power ToOwnBus, Expression ChargeKw)
{
    public static UnitTerms Idle { get; } = new(0, Power.None, Power.None, 0);

    public Expression Kw => ToGrid.Kw + ToOwnBus.Kw - ChargeKw;

    public Expression Kvar => ToGrid.Kvar + ToOwnBus.Kvar;
}

/// <summary>Where a unit stands in one step.</summary>
/// <param name="OnGrid">Whether its output is balanced against a live zone.</param>
/// <param name="Fed">Whether the substation takes over instead.</param>
/// <param name="GridKw">The most that its island could take.</param>
/// <param name="OwnBusKw">The most that its own bus could take.</param>
internal sealed record UnitPlace(Expression OnGrid, Expression Fed, double GridKw, double OwnBusKw);

/// <summary>
/// One unit through the storm: its limits (4.31)-(4.35), fuel (4.48)-(4.50), charge (4.51)-(4.61) or sun.
/// </summary>
internal sealed class UnitRows
{
    private readonly LinearModel model;
    private readonly Outage outage;
    private readonly Unit unit;
    private readonly Expression present;
    private readonly bool hasKvar;

    /// <param name="places">By step.</param>
    public UnitRows(
        LinearModel model,
        Outage outage,
        int index,
        StagingTerms staging,
        IReadOnlyList<UnitPlace> places,
        bool hasKvar
    )
    {
        (this.model, this.outage, this.hasKvar) = (model, outage, hasKvar);
        (unit, present) = (outage.Rules.Units[index], staging.Present[index]);
        var isUseless = present.Is(0) || (unit is GeneratorUnit && staging.FuelLitres[index].Is(0));
        Steps = [.. places.Select((place, step) => isUseless ? UnitTerms.Idle : AddStep(place, step))];
        var rules = outage.Rules;
        if (unit is GeneratorUnit)
        {
            BurntLitres =
                rules.StepHours
                * Expression.Sum(
                    Steps.Select(step =>
                        (rules.IdleLitresPerHour(unit) * step.Running) + (rules.Request.Fuel.LitresPerKwh * step.Kw)
                    )
                );
            model.Require(BurntLitres <= staging.FuelLitres[index]);
        }
        else if (unit is BatteryUnit { Battery: var battery } && !isUseless)
        {
            var rows = new BatteryRows(model, battery, Steps.Length, rules.StepHours, present);
            foreach (var (step, terms) in Steps.Index())
            {
                model.Add(rows.OutputKw(step).EqualTo(terms.Kw));
            }

            CycledKw = Expression.Sum(rows.ChargeKw.Concat(rows.DischargeKw));
        }
    }

    public UnitTerms[] Steps { get; }

    public Expression BurntLitres { get; } = 0;

    /// <summary>All that goes in and out of a battery.</summary>
    public Expression CycledKw { get; } = 0;

    private UnitTerms AddStep(UnitPlace place, int step)
    {
        var kw = outage.AvailableKw(unit, step);
        var dead = unit.ServesOwnBus && (place.OwnBusKw > 0 || unit is BatteryUnit) ? 1 - place.OnGrid - place.Fed : 0;
        var chargeKw = Within(0, unit.ChargeKw, place.Fed);
        if (kw == 0 || (dead.Is(0) && place.OnGrid.Is(0)))
        {
            return UnitTerms.Idle with { ChargeKw = chargeKw };
        }

        var (gridKw, ownKw) = (Math.Min(kw, place.GridKw), Math.Min(kw, place.OwnBusKw));
        var kvar = hasKvar ? unit.Kvar : 0;
        var terms = new UnitTerms(
            unit is GeneratorUnit ? model.Binary() : present,
            new Power(Within(-unit.ChargeKw, gridKw, place.OnGrid), Within(-kvar, kvar, place.OnGrid)),
            new Power(Within(-unit.ChargeKw, ownKw, dead), Within(-kvar, kvar, dead)),
            chargeKw
        );
        model.Require(terms.Running <= present);
        model.RequireWithin(terms.Kvar, kvar * terms.Running);
        if (unit is GeneratorUnit)
        {
            // A generator that runs for a small load burns as much at idle as one that runs for a large load.
            var shares =
                (gridKw > 0 ? 1 / gridKw * terms.ToGrid.Kw : 0) + (ownKw > 0 ? 1 / ownKw * terms.ToOwnBus.Kw : 0);
            model.Require(shares <= terms.Running);
        }

        return terms;
    }

    private Expression Within(double least, double most, Expression when)
    {
        if (when.Is(0) || least == most)
        {
            return 0;
        }

        var value = model.Continuous(least, most);
        model.Require(value <= most * when);
        model.Require(value >= least * when);
        return value;
    }
}
