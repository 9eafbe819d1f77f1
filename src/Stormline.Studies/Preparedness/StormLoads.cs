using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness;

/// <summary>The loads of one storm at their peak, and what serving them for a step is worth.</summary>
internal sealed class StormLoads
{
    public StormLoads(StormRules rules, StormScenario scenario)
    {
        var loads = rules.Network.Loads;
        Multipliers = [.. loads.Select((_, load) => scenario.MultiplierOf(load))];
        Kw = [.. loads.Select((load, index) => Multipliers[index] * load.Kw)];
        Kvar = [.. loads.Select((load, index) => Multipliers[index] * load.Kvar)];
        Worth = [.. Kw.Select((kw, load) => rules.WorthPerKw(rules.Priorities[load]) * Math.Max(0, kw))];
        ZoneWorth = ByZone(rules, load => Worth[load]);
    }

    /// <summary>By load, as are the next three.</summary>
    public double[] Multipliers { get; }

    public double[] Kw { get; }

    public double[] Kvar { get; }

    public double[] Worth { get; }

    public double[] ZoneWorth { get; }

    public static double[] ByZone(StormRules rules, Func<int, double> ofLoad)
    {
        var sums = new double[rules.Zones.Count];
        for (var load = 0; load < rules.Network.Loads.Length; load++)
        {
            sums[rules.Zones.OfNode[rules.Network.Loads[load].Node]] += ofLoad(load);
        }

        return sums;
    }
}
