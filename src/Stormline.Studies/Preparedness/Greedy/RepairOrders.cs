namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>
/// Lists of a storm's faults, with those first that bring back most for the work. For one crew on a tree that is the
/// best order (Horn 1972), but for the spacing of <see cref="RepairPrices"/>.
/// </summary>
internal static class RepairOrders
{
    /// <summary>
    /// Along the normal tree, and along the paths of least work if those use ties. Within a zone the quickest repairs
    /// may go first, which brings lines back soonest, or the longest, with which several crews end soonest.
    /// </summary>
    public static int[][] Of(Outage outage)
    {
        var zones = outage.Rules.Zones;
        var work = new double[zones.Count];
        Array.ForEach(outage.Faults, fault => work[fault.Zone] += fault.WorkSteps);
        var normal = ZoneTree.Cheapest(zones, 0, (_, arc) => IsTie(arc) ? double.PositiveInfinity : 0);
        var shortest = ZoneTree.Cheapest(zones, 0, (steps, arc) => steps + work[arc.To] + (IsTie(arc) ? 0.5 : 0));
        ZoneTree[] trees = normal.ParentOf.SequenceEqual(shortest.ParentOf) ? [normal] : [normal, shortest];
        var level = outage.Levels.Average();
        var worth = Array.ConvertAll(outage.Loads.ZoneWorth, atPeak => level * atPeak);
        return
        [
            .. from tree in trees
            let breakEven = new RepairPrices(outage, tree, worth).BreakEven()
            from longestFirst in (bool[])[false, true]
            select Along(outage, tree, breakEven, longestFirst),
        ];

        bool IsTie(Arc arc) => !zones.Links[arc.Link].NormallyClosed;
    }

    public static int[] ShortestFirst(Outage outage, IEnumerable<int> faults) =>
        [.. faults.OrderBy(fault => outage.Faults[fault].WorkSteps)];

    private static int[] Along(Outage outage, ZoneTree tree, double[] breakEven, bool longestFirst)
    {
        var faults = outage.Faults;
        var shortest = ShortestFirst(outage, Enumerable.Range(0, faults.Length));
        var inZone = shortest.ToLookup(fault => faults[fault].Zone);
        var below = tree.TopDown.ToLookup(zone => tree.ParentOf[zone]);
        var (order, quick) = (new List<int>(), new Queue<int>(shortest));
        var open = new PriorityQueue<int, double>([(0, -breakEven[0])]);
        while (open.TryDequeue(out var zone, out _))
        {
            // A quick repair can be worth more for its line alone than the next zone is.
            while (
                quick.TryPeek(out var fault) && outage.Rules.LineOutPerStep > breakEven[zone] * faults[fault].WorkSteps
            )
            {
                order.Add(quick.Dequeue());
            }

            order.AddRange(longestFirst ? inZone[zone].Reverse() : inZone[zone]);
            open.EnqueueRange(below[zone].Select(next => (next, -breakEven[next])));
        }

        return [.. order.Concat(quick).Distinct()];
    }
}
