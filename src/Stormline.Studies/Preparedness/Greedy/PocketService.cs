using Stormline.Studies.Equipment;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>
/// Turns the rations into loads and outputs that keep every rule, step after step. Where kvar, whole loads or the
/// network allow less than was rationed, all the pocket's units give that much less.
/// </summary>
internal sealed class PocketService(Outage outage, Rations rations, LoadRelief relief)
{
    private readonly StormRules rules = outage.Rules;
    private readonly Battery?[] batteries = [.. outage.Rules.Units.Select(unit => (unit as BatteryUnit)?.Battery)];
    private readonly double[] loadShares = new double[outage.Loads.Kw.Length];
    private readonly double[] noCapacitors = new double[outage.Rules.Phases.Capacitors.Count];
    private readonly Dictionary<Pocket, bool[]> conducts = [];

    /// <summary>Whether voltage limits or ratings have shed any load.</summary>
    public bool LimitsBind { get; private set; }

    /// <summary>Writes the pocket's part of a step's shares and outputs.</summary>
    /// <returns>False if it stays dead.</returns>
    public bool Serve(Spell spell, int step, double[] served, UnitOutput[] outputs)
    {
        var pocket = spell.Pocket;
        var offered = Offered(spell, step);
        var (mostKw, mostKvar) = (offered.Sum(unit => unit.Kw), offered.Sum(unit => rules.Outlets[unit.Index].Kvar));

        // The unit that evens out the phases needs room on its outlet to do so.
        var former = offered
            .Where(unit => pocket.CanForm(unit.Index))
            .OrderByDescending(unit => (Math.Min(rules.Outlets[unit.Index].Kva - unit.Kw, mostKw), unit.Kw))
            .Select(unit => (int?)unit.Index)
            .FirstOrDefault();
        if (pocket.Root is not null && former is null)
        {
            return false;
        }

        var level = outage.Levels[step];
        Fill(pocket, level, mostKw, mostKvar, served);
        Share();
        if (former is { } root && !relief.Flow.Run(outage.Limits, StateOf(pocket, root, outputs)))
        {
            LimitsBind = true;
            relief.Relieve(outage.Limits, served, _ => Share().StateOf(pocket, root, outputs));
        }

        if (!pocket.Loads.Exists(load => served[load] > 0))
        {
            offered.ForEach(unit => outputs[unit.Index] = default);
            return false;
        }

        foreach (var (unit, _) in offered)
        {
            batteries[unit] = batteries[unit] is { } battery
                ? battery with
                {
                    StartKwh = battery.KwhAfter(outputs[unit].Kw, rules.StepHours),
                }
                : null;
        }

        return true;

        PocketService Share()
        {
            var (kw, kvar) = (0.0, 0.0);
            foreach (var load in pocket.Loads)
            {
                loadShares[load] = level * served[load] * outage.Loads.Multipliers[load];
                kw += level * served[load] * outage.Loads.Kw[load];
                kvar += level * served[load] * outage.Loads.Kvar[load];
            }

            foreach (var (unit, offeredKw) in offered)
            {
                outputs[unit] = new UnitOutput(
                    Running: true,
                    Forms: unit == former,
                    kw > 0 ? offeredKw * Math.Min(1, kw / mostKw) : 0,
                    mostKvar > 0 ? rules.Outlets[unit].Kvar * kvar / mostKvar : 0
                );
            }

            return this;
        }
    }

    // The units that are on. A battery may hold more or less than the rations foresaw, and PV then gives less.
    private List<(int Index, double Kw)> Offered(Spell spell, int step)
    {
        var (offered, solarKw) = (new List<(int, double)>(), spell[step].SolarKw);
        foreach (var unit in spell.Pocket.Units)
        {
            var kw = rations.OutputKw(unit, step);
            if (batteries[unit] is { } battery)
            {
                var possibleKw = battery.Possible(kw, rules.StepHours);
                solarKw -= kw < 0 ? possibleKw - kw : 0;
                offered.Add((unit, possibleKw));
            }
            else if (kw > 0)
            {
                offered.Add((unit, kw));
            }
        }

        offered.AddRange(
            from unit in spell.Pocket.Units
            where rules.Units[unit] is SolarUnit && outage.AvailableKw(rules.Units[unit], step) > 0
            select (unit, Math.Max(0, solarKw) * rules.Units[unit].Kw / spell.Pocket.SolarKw)
        );
        return offered;
    }

    private void Fill(Pocket pocket, double level, double leftKw, double leftKvar, double[] served)
    {
        const double Rounding = 1e-9;
        foreach (var load in pocket.Loads)
        {
            var (kw, kvar) = (level * outage.Loads.Kw[load], level * Math.Abs(outage.Loads.Kvar[load]));
            var share = Math.Min(leftKw / kw, kvar > 0 ? leftKvar / kvar : 1);
            served[load] =
                share > 1 - Rounding ? 1
                : share > Rounding && rules.Request.Shedding == Shedding.Partial ? share
                : 0;
            (leftKw, leftKvar) = (leftKw - (served[load] * kw), leftKvar - (served[load] * kvar));
        }
    }

    private RadialState StateOf(Pocket island, int former, UnitOutput[] outputs)
    {
        if (!conducts.TryGetValue(island, out var conducting))
        {
            var closed = new bool[rules.Zones.Links.Length];
            Array.ForEach(island.Links, link => closed[link] = true);
            conducts[island] = conducting = rules.Zones.Conducts(closed);
        }

        return new RadialState(conducting, [rules.RootAt(rules.Units[former].Node)], loadShares)
        {
            CapacitorShares = noCapacitors,
            Injections = [.. island.Units.Select(unit => outputs[unit].InjectionOf(rules.Units[unit]))],
        };
    }
}
