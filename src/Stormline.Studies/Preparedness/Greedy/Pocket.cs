namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>Loads and units that can share power without the substation: an island or a dead bus.</summary>
internal sealed class Pocket
{
    // The loads' peak kW and worth for a step, summed up to the end of each tier of priority.
    private readonly List<(double Kw, double Worth)> tiers = [];
    private readonly StormRules rules;

    /// <param name="loads">The nearest to the units first.</param>
    /// <param name="root">The unit that the island was grown from. Null for a dead bus.</param>
    public Pocket(Outage outage, IEnumerable<int> loads, int[] units, Unit? root)
    {
        (rules, Units, Root) = (outage.Rules, units, root);
        var byTier = new List<int>?[rules.TierCount];
        foreach (var load in loads.Where(load => outage.Loads.Kw[load] > 0))
        {
            (byTier[rules.TierOf[load]] ??= []).Add(load);
        }

        var (worth, kvar) = (0.0, 0.0);
        foreach (var tier in byTier.OfType<List<int>>())
        {
            foreach (var load in tier)
            {
                PeakKw += outage.Loads.Kw[load];
                (worth, kvar) = (worth + outage.Loads.Worth[load], kvar + Math.Abs(outage.Loads.Kvar[load]));
            }

            tiers.Add((PeakKw, worth));
            Loads.AddRange(EvenOnPhases(outage, tier));
        }

        KvarPerKw = PeakKw > 0 ? kvar / PeakKw : 0;
        foreach (var (index, unit) in units.Select(index => (index, rules.Units[index])))
        {
            SolarKw += unit is SolarUnit ? unit.Kw : 0;
            SolarKvar += unit is SolarUnit ? rules.Outlets[index].Kvar : 0;
            BatteryKvar += unit is BatteryUnit ? rules.Outlets[index].Kvar : 0;
            FormedByBattery |= unit is BatteryUnit && CanForm(index);
            FormedBySun |= unit is SolarUnit && CanForm(index);
        }
    }

    /// <summary>In the order in which they are served.</summary>
    public List<int> Loads { get; } = [];

    public int[] Units { get; }

    public Unit? Root { get; }

    /// <summary>Those of an island, and the links that join them.</summary>
    public int[] Zones { get; init; } = [];

    public int[] Links { get; init; } = [];

    public double PeakKw { get; }

    public double KvarPerKw { get; }

    public double SolarKw { get; }

    public double SolarKvar { get; }

    public double BatteryKvar { get; }

    public bool FormedByBattery { get; }

    public bool FormedBySun { get; }

    public int TierCount => tiers.Count;

    public bool CanForm(int unit) =>
        Root is not null && rules.Zones.CanForm(rules.Units[unit]) && rules.Units[unit].Phases.HasFlag(Root.Phases);

    /// <summary>The peak kW of this tier and those before it.</summary>
    public double KwThrough(int tier) => tiers[tier].Kw;

    /// <summary>Of serving this much for a step at this level of load.</summary>
    public double WorthOf(double kw, double level)
    {
        (double Kw, double Worth) before = (0, 0);
        foreach (var tier in tiers)
        {
            if (kw < level * tier.Kw)
            {
                var perKw = (tier.Worth - before.Worth) / (tier.Kw - before.Kw);
                return (level * before.Worth) + (perKw * (kw - (level * before.Kw)));
            }

            before = tier;
        }

        return level * before.Worth;
    }

    // An island's source must even out the phases, so each phase's loads are taken at the same pace.
    private static IEnumerable<int> EvenOnPhases(Outage outage, List<int> loads)
    {
        var (kva, soFarKw) = (outage.Rules.Phases.Tables.LoadKva, new double[8]);
        var turns = loads.ConvertAll(load =>
        {
            var phases = (kva[3 * load] == 0 ? 0 : 1) + (kva[(3 * load) + 1] == 0 ? 0 : 2);
            phases += kva[(3 * load) + 2] == 0 ? 0 : 4;
            return (Load: load, Kw: soFarKw[phases] += outage.Loads.Kw[load] / Math.Max(1, int.PopCount(phases)));
        });
        return turns.OrderBy(turn => turn.Kw).Select(turn => turn.Load);
    }
}
