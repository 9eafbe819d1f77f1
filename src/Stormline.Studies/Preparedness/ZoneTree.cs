namespace Stormline.Studies.Preparedness;

/// <summary>The zones that the substation can reach, each under one that it needs.</summary>
/// <param name="ParentOf">By zone. -1 for the substation's, and for one that is out of reach.</param>
/// <param name="TopDown">The zones in reach, each after its parent.</param>
/// <param name="Cost">By zone, that of its path.</param>
internal sealed record ZoneTree(int[] ParentOf, int[] TopDown, double[] Cost)
{
    /// <summary>The cheapest paths from the substation.</summary>
    /// <param name="extend">A path's cost with one more arc, which is no less. Infinity bars the arc.</param>
    public static ZoneTree Cheapest(ZoneGraph zones, double firstCost, Func<double, Arc, double> extend)
    {
        var (parentOf, cost, topDown) = (new int[zones.Count], new double[zones.Count], new List<int>(zones.Count));
        Array.Fill(parentOf, -1);
        Array.Fill(cost, double.PositiveInfinity);
        var waiting = new PriorityQueue<int, double>([(0, cost[0] = firstCost)]);
        while (waiting.TryDequeue(out var zone, out var reached))
        {
            if (reached > cost[zone])
            {
                continue;
            }

            topDown.Add(zone);
            foreach (var arc in zones.ArcsFrom[zone])
            {
                if (extend(reached, arc) is var further && further < cost[arc.To])
                {
                    (parentOf[arc.To], cost[arc.To]) = (zone, further);
                    waiting.Enqueue(arc.To, further);
                }
            }
        }

        return new ZoneTree(parentOf, [.. topDown], cost);
    }

    /// <summary>Each zone under the nearest one that every path to it passes, whichever ties close.</summary>
    public static ZoneTree Dominators(ZoneGraph zones)
    {
        var tree = Cheapest(zones, 0, (hops, _) => hops + 1);
        var (parentOf, hops) = (tree.ParentOf, tree.Cost);
        for (var changed = true; changed;)
        {
            changed = false;
            foreach (var arc in tree.TopDown.SelectMany(zone => zones.ArcsFrom[zone]).Where(arc => arc.To != 0))
            {
                var (one, other) = (parentOf[arc.To], arc.From);
                while (one != other)
                {
                    (one, other) = hops[one] > hops[other] ? (parentOf[one], other) : (one, parentOf[other]);
                }

                changed |= parentOf[arc.To] != one;
                parentOf[arc.To] = one;
            }
        }

        return tree;
    }
}
