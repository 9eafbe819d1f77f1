namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>
/// When a plan's units run in one storm, with the network left out. PV gives what it can. Then each generator and
/// each battery in turn spends what it holds on the steps and loads that are worth most for it.
/// </summary>
internal sealed class Rations
{
    private const double LeastKw = 1e-6;

    private readonly Outage outage;
    private readonly StormRules rules;
    private readonly double[]?[] outputKw;

    public Rations(Outage outage, Timeline timeline, Staging staging)
    {
        (this.outage, rules) = (outage, outage.Rules);
        Spells = PocketFinder.Spells(outage, timeline, staging);
        (outputKw, BurntLitres) = (new double[rules.Units.Length][], new double[rules.Units.Length]);
        Worth = new double[rules.Units.Length];
        var spellsOf = Spells
            .SelectMany(spell =>
                spell.Pocket.Units.Where(unit => rules.Units[unit] is not SolarUnit).Select(unit => (unit, spell))
            )
            .ToLookup(pair => pair.unit, pair => pair.spell);
        Spells.FindAll(spell => spell.Within is null).ForEach(TurnOnFree);
        foreach (var spells in spellsOf.Where(spells => rules.Units[spells.Key] is GeneratorUnit))
        {
            var (unit, hours) = (spells.Key, rules.StepHours);
            var burn = new Use(
                hours * rules.IdleLitresPerHour(rules.Units[unit]),
                hours * rules.Request.Fuel.LitresPerKwh,
                rules.Costs.FuelBurntPerLitre
            );
            var outermost = spells.Where(spell => spell.Within is null);
            BurntLitres[unit] = Spend(unit, outermost, staging.Litres(rules, unit), burn);
        }

        Spells.FindAll(spell => spell.Within is not null).ForEach(TurnOnFree);
        foreach (var spells in spellsOf)
        {
            if (rules.Units[spells.Key] is BatteryUnit { Battery: var battery })
            {
                Spend(spells.Key, spells, battery.UsableKwh, new Use(0, rules.StepHours, 0));
                Recharge(spells.Key, battery, spells.Where(spell => spell.Pocket.SolarKw > 0));
            }
        }

        Loss = timeline.Loss + (rules.Costs.FuelBurntPerLitre * BurntLitres.Sum()) - Spells.Sum(ServedWorth);
    }

    public List<Spell> Spells { get; }

    /// <summary>By unit.</summary>
    public double[] BurntLitres { get; }

    /// <summary>By unit, of the load that its fuel or first charge serves.</summary>
    public double[] Worth { get; }

    /// <summary>The storm's, without limits or switching.</summary>
    public double Loss { get; }

    /// <summary>Of a generator, which runs when this is above 0, or of a battery.</summary>
    public double OutputKw(int unit, int step) => outputKw[unit]?[step] ?? 0;

    private double ServedWorth(Spell spell)
    {
        var worth = 0.0;
        for (var step = spell.From; step < spell.Until; step++)
        {
            worth += spell[step].ServedKw > 0 ? spell.Pocket.WorthOf(spell[step].ServedKw, outage.Levels[step]) : 0;
        }

        return worth;
    }

    private void TurnOnFree(Spell spell)
    {
        var pocket = spell.Pocket;
        for (var step = spell.From; step < spell.Until; step++)
        {
            if (
                pocket.Root is null
                    ? spell.Within?[step].IsOn != true
                    : pocket.FormedByBattery || (pocket.FormedBySun && outage.Sun[step] > 0)
            )
            {
                spell[step] = TurnedOn(pocket, step);
            }
        }
    }

    private Slot TurnedOn(Pocket pocket, int step)
    {
        var slot = new Slot { IsOn = true, Kvar = pocket.BatteryKvar + (outage.Sun[step] > 0 ? pocket.SolarKvar : 0) };
        slot.ServedKw = slot.SolarKw = Math.Min(outage.Sun[step] * pocket.SolarKw, RoomKw(pocket, step, slot));
        return slot;
    }

    private double RoomKw(Pocket pocket, int step, Slot slot) =>
        Math.Min(
            outage.Levels[step] * pocket.PeakKw,
            pocket.KvarPerKw > 0 ? slot.Kvar / pocket.KvarPerKw : double.PositiveInfinity
        ) - slot.ServedKw;

    // The slot as it is once the unit has started.
    private Slot Started(int unit, Spell spell, int step)
    {
        var slot = spell[step].IsOn ? spell[step] : TurnedOn(spell.Pocket, step);
        slot.Kvar += rules.Units[unit] is GeneratorUnit ? rules.Outlets[unit].Kvar : 0;
        return slot;
    }

    /// <returns>How much of the stock was used.</returns>
    private double Spend(int unit, IEnumerable<Spell> spells, double stock, Use use)
    {
        var offers = new List<Offer>();
        foreach (var spell in spells)
        {
            var forms = rules.Units[unit] is GeneratorUnit && spell.Pocket.CanForm(unit);
            for (var step = spell.From; step < spell.Until; step++)
            {
                if (forms || spell[step].IsOn)
                {
                    AddOffers(offers, unit, spell, step, use);
                }
            }
        }

        offers.Sort();
        var (output, left) = (outputKw[unit] = new double[outage.Steps], stock);
        foreach (var (_, step, upToKw, spell) in offers)
        {
            var (slot, idle) = output[step] > 0 ? (spell[step], 0) : (Started(unit, spell, step), use.Idle);
            var moreKw = Math.Min(upToKw - output[step], (left - idle) / use.PerKw);
            if (moreKw < LeastKw)
            {
                continue;
            }

            slot.ServedKw += moreKw;
            var (gain, used) = (Gain(spell, step, slot.ServedKw), idle + (use.PerKw * moreKw));
            if (gain > use.Price * used)
            {
                (spell[step], left) = (slot, left - used);
                output[step] += moreKw;
                Worth[unit] += gain;
            }
        }

        return stock - left;
    }

    // One offer for each tier of priority, but for those too small to carry a generator's idle burn alone.
    private void AddOffers(List<Offer> offers, int unit, Spell spell, int step, Use use)
    {
        var (pocket, slot, first) = (spell.Pocket, Started(unit, spell, step), offers.Count);
        var mostKw = Math.Min(rules.Outlets[unit].Kw, RoomKw(pocket, step, slot));
        var (lastKw, lastGain) = (0.0, 0.0);
        for (var tier = 0; tier < pocket.TierCount && lastKw < mostKw; tier++)
        {
            var kw = Math.Min(mostKw, (outage.Levels[step] * pocket.KwThrough(tier)) - slot.ServedKw);
            if (kw < lastKw + LeastKw)
            {
                continue;
            }

            var gain = Gain(spell, step, slot.ServedKw + kw);
            var overall = gain / (use.Idle + (use.PerKw * kw));
            if (offers.Count == first + 1 && overall >= offers[first].WorthEach)
            {
                offers.RemoveAt(first);
            }

            var each = offers.Count == first ? overall : (gain - lastGain) / (use.PerKw * (kw - lastKw));

            // Rounded, so that equal offers are taken in the order of their steps.
            offers.Add(new Offer((float)each, step, kw, spell));
            (lastKw, lastGain) = (kw, gain);
        }
    }

    private double Gain(Spell spell, int step, double servedKw) =>
        spell.Pocket.WorthOf(servedKw, outage.Levels[step])
        - spell.Pocket.WorthOf(spell[step].ServedKw, outage.Levels[step]);

    // Sun that no load takes is stored, and given at the first need.
    private void Recharge(int unit, Equipment.Battery battery, IEnumerable<Spell> sunlit)
    {
        var (output, hours, mostKw) = (outputKw[unit]!, rules.StepHours, rules.Outlets[unit].Kw);
        var spellAt = new Spell?[outage.Steps];
        foreach (var spell in sunlit)
        {
            for (var step = spell.From; step < spell.Until; step++)
            {
                spellAt[step] = spell[step].IsOn ? spell : spellAt[step];
            }
        }

        var (storedKwh, spareKwh) = (battery.StartKwh, 0.0);
        for (var step = 0; step < outage.Steps; step++)
        {
            if (spellAt[step] is { } spell)
            {
                ref var slot = ref spell[step];
                var moreKw = Math.Min(
                    Math.Min(mostKw - output[step], spareKwh * battery.Efficiency / hours),
                    RoomKw(spell.Pocket, step, slot)
                );
                var chargeKw = Math.Min(
                    Math.Min(mostKw, (battery.Kwh - storedKwh) / battery.ChargeEfficiency / hours),
                    (outage.Sun[step] * spell.Pocket.SolarKw) - slot.SolarKw
                );
                if (moreKw > LeastKw)
                {
                    (output[step], slot.ServedKw) = (output[step] + moreKw, slot.ServedKw + moreKw);
                    spareKwh -= hours * moreKw / battery.Efficiency;
                }
                else if (output[step] == 0 && chargeKw > LeastKw)
                {
                    (output[step], slot.SolarKw) = (-chargeKw, slot.SolarKw + chargeKw);
                    spareKwh += hours * chargeKw * battery.ChargeEfficiency;
                }
            }

            if (output[step] != 0)
            {
                storedKwh = (battery with { StartKwh = storedKwh }).KwhAfter(output[step], hours);
            }
        }
    }

    /// <summary>The litres or kWh that a unit uses in a step, to run and for each kW, and the price of one.</summary>
    private readonly record struct Use(double Idle, double PerKw, double Price);

    /// <summary>To raise a unit's output in a step.</summary>
    /// <param name="WorthEach">For each litre or kWh.</param>
    private readonly record struct Offer(float WorthEach, int Step, double UpToKw, Spell Spell) : IComparable<Offer>
    {
        public int CompareTo(Offer other) =>
            WorthEach != other.WorthEach ? other.WorthEach.CompareTo(WorthEach) : Step.CompareTo(other.Step);
    }
}
