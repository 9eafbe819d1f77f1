namespace Stormline.Studies.Preparedness;

/// <summary>
/// Which repairs pay when a step of a crew's work has a price. A mended line saves its own cost, and a zone's load is
/// back once it and all above it are whole. Falling prices give the order of repairs, and each price gives a bound.
/// </summary>
/// <param name="zoneWorth">By zone, of its load for one step.</param>
internal sealed class RepairPrices(Outage outage, ZoneTree tree, double[] zoneWorth)
{
    private const int Count = 96;
    private const double LeastShare = 1e-7;

    /// <summary>From one at which no repair pays, down to one at which nearly any does.</summary>
    public double[] Falling { get; } = Ladder(1 + zoneWorth.Sum() + outage.Rules.LineOutPerStep);

    /// <summary>The most that any set of repairs is worth in a step, less the price of its work.</summary>
    /// <param name="ofZone">Filled with the same for each zone and those below, were all above it whole.</param>
    public double Surplus(double price, double[] ofZone)
    {
        var (surplus, lineOut) = (0.0, outage.Rules.LineOutPerStep);
        zoneWorth.CopyTo(ofZone, 0);
        foreach (var fault in outage.Faults)
        {
            var own = lineOut - (price * fault.WorkSteps);
            surplus += own > 0 ? own : 0;
            ofZone[fault.Zone] += own < 0 ? own : 0;
        }

        for (var place = tree.TopDown.Length - 1; place > 0; place--)
        {
            var zone = tree.TopDown[place];
            ofZone[tree.ParentOf[zone]] += ofZone[zone] > 0 ? ofZone[zone] : 0;
        }

        return surplus + Math.Max(0, ofZone[0]);
    }

    /// <summary>By zone, the highest price at which mending it, and the best of those below it, pays.</summary>
    public double[] BreakEven()
    {
        var prices = new double[zoneWorth.Length];
        var (before, now) = (new double[prices.Length], new double[prices.Length]);
        for (var rung = 0; rung < Count; rung++, (before, now) = (now, before))
        {
            Surplus(Falling[rung], now);
            for (var zone = 0; zone < prices.Length; zone++)
            {
                if (prices[zone] == 0 && now[zone] > 0)
                {
                    prices[zone] =
                        rung == 0
                            ? Falling[0]
                            : double.Lerp(Falling[rung], Falling[rung - 1], now[zone] / (now[zone] - before[zone]));
                }
            }
        }

        return prices;
    }

    private static double[] Ladder(double most) =>
        [.. Enumerable.Range(0, Count).Select(rung => most * Math.Pow(LeastShare, rung / (Count - 1.0)))];
}
