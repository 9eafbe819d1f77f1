using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Operation;

/// <summary>
/// Runs a damaged feeder by graph search: the substation serves all that it reaches, and each island's generators
/// serve its dearest loads. Voltage and ratings are left out. Reusable, but not across threads.
/// </summary>
internal sealed class MeritOrder(OperatingRules rules, bool usesTies = true)
{
    private readonly double[] served = new double[rules.Network.Loads.Length];
    private readonly int[] loadNodes = [.. rules.Network.Loads.Select(load => load.Node)];
    private double[] spareKw = [];

    public Islands Islands { get; } = new(usesTies);

    /// <summary>By load, the share served in the last run.</summary>
    public IReadOnlyList<double> Served => served;

    /// <summary>Whether some island lacked the power for a load that was worth serving.</summary>
    public bool RanShort { get; private set; }

    /// <returns>The cost in dollars an hour.</returns>
    public double Run(
        Zones zones,
        ReadOnlySpan<int> damagedBranches,
        ReadOnlySpan<GeneratorSite> generators,
        Demand demand
    )
    {
        Islands.Find(zones, damagedBranches, generators);
        if (spareKw.Length < Islands.Count)
        {
            spareKw = new double[2 * Islands.Count];
        }

        Array.Clear(spareKw);
        foreach (var generator in generators)
        {
            if (Islands.Of(zones.OfNode[generator.Node]) is > Islands.Substation and var island)
            {
                spareKw[island] += generator.Kw;
            }
        }

        RanShort = false;
        var cost = 0.0;
        var (shedPerKwh, generationPerKwh) = (rules.ShedPerKwh, rules.GenerationPerKwh);
        foreach (var load in rules.LoadsByValue)
        {
            var island = Islands.Of(zones.OfNode[loadNodes[load]]);
            var kw = demand.Kw(load);
            if (island == Islands.Substation)
            {
                served[load] = 1;
            }
            else if (island == Islands.Dark || shedPerKwh[load] <= generationPerKwh)
            {
                served[load] = 0;
                cost += shedPerKwh[load] * kw;
            }
            else
            {
                var madeKw = Math.Min(kw, spareKw[island]);
                spareKw[island] -= madeKw;
                served[load] = madeKw < kw ? madeKw / kw : 1;
                RanShort |= madeKw < kw;
                cost += (generationPerKwh * madeKw) + (shedPerKwh[load] * (kw - madeKw));
            }
        }

        return cost;
    }

    /// <summary>Serves whole loads in each island in which the last run served one in part, or left one out.</summary>
    public void ServeWhole(Zones zones, Demand demand)
    {
        var worthServing = rules.LoadsByValue.Where(load =>
            rules.ShedPerKwh[load] > rules.GenerationPerKwh && demand.Kw(load) > 0
        );
        foreach (var island in worthServing.GroupBy(load => Islands.Of(zones.OfNode[loadNodes[load]])))
        {
            var loads = island.ToList();
            if (island.Key > Islands.Substation && loads.Exists(load => served[load] < 1))
            {
                var ratedKw = loads.Sum(load => served[load] * demand.Kw(load));
                var offers = loads.ConvertAll(load =>
                    (demand.Kw(load), rules.ShedPerKwh[load] - rules.GenerationPerKwh)
                );
                loads.ForEach(load => served[load] = 0);
                foreach (var place in WholeLoads.Choose(offers, ratedKw))
                {
                    served[loads[place]] = 1;
                }
            }
        }
    }
}
