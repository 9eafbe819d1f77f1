namespace Stormline.Studies.Design.Operation;

/// <summary>
/// Chooses the whole loads that an island's generators serve: a knapsack, by branch and bound. It is solved many
/// thousands of times in a study, where a general solver would take seconds over loads of equal worth.
/// </summary>
internal sealed class WholeLoads
{
    // Enough to prove the choice among 15 loads. Among more there are so many near fits that the best found is close.
    private const int MostVisits = 70_000;
    private const double ToleranceKw = 1e-9;

    private readonly (double Kw, double WorthPerKw)[] loads;
    private readonly double[] kwBefore;
    private readonly double[] worthBefore;
    private readonly bool[] taken;
    private bool[] best;
    private double bestWorth;
    private int visits;

    private WholeLoads((double Kw, double WorthPerKw)[] loads)
    {
        this.loads = loads;
        (taken, best) = (new bool[loads.Length], new bool[loads.Length]);
        (kwBefore, worthBefore) = (new double[loads.Length + 1], new double[loads.Length + 1]);
        foreach (var (index, (kw, worthPerKw)) in loads.Index())
        {
            kwBefore[index + 1] = kwBefore[index] + kw;
            worthBefore[index + 1] = worthBefore[index] + (kw * worthPerKw);
        }
    }

    /// <returns>The places of the loads to serve.</returns>
    public static IEnumerable<int> Choose(IReadOnlyList<(double Kw, double WorthPerKw)> loads, double spareKw)
    {
        // Small loads come last, where the search varies most.
        var order = loads.Index().OrderByDescending(load => (load.Item.WorthPerKw, load.Item.Kw)).ToList();
        var search = new WholeLoads([.. order.Select(load => load.Item)]);
        search.Visit(0, spareKw + ToleranceKw, 0);
        return order.Where((_, place) => search.best[place]).Select(load => load.Index);
    }

    private void Visit(int first, double spareKw, double worth)
    {
        if (worth > bestWorth)
        {
            (best, bestWorth) = ([.. taken], worth);
        }

        for (var next = first; next < loads.Length && ++visits < MostVisits + loads.Length; next++)
        {
            if (worth + MostWorth(next, spareKw) <= bestWorth * (1 + 1e-9))
            {
                return;
            }

            if (loads[next] is var (kw, worthPerKw) && kw <= spareKw)
            {
                taken[next] = true;
                Visit(next + 1, spareKw - kw, worth + (kw * worthPerKw));
                taken[next] = false;
            }
        }
    }

    // What the loads from this one on would be worth if the last could be served in part.
    private double MostWorth(int first, double spareKw)
    {
        var found = Array.BinarySearch(kwBefore, kwBefore[first] + spareKw);
        var cut = found >= 0 ? found : ~found - 1;
        var partKw = kwBefore[first] + spareKw - kwBefore[cut];
        return worthBefore[cut] - worthBefore[first] + (cut < loads.Length ? partKw * loads[cut].WorthPerKw : 0);
    }
}
