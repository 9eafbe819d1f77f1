using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>When each zone is whole, and when the substation can reach it, as some crews mend a storm.</summary>
internal sealed class Timeline
{
    private readonly Outage outage;
    private readonly int[] wholeAt;

    // By zone: the substation can reach it before the first step, and again from the second.
    private readonly double[] lostAt;
    private readonly double[] backAt;

    private Timeline(Outage outage, CrewQueue queue, int[] order, double[] lostAt)
    {
        (this.outage, this.lostAt) = (outage, lostAt);
        var stepsOut = outage.Faults.Sum(fault => (long)outage.Steps - fault.FailedStep) - queue.Assign(order);
        (Starts, wholeAt) = (queue.Starts(), [.. queue.WholeAt]);
        backAt = ZoneTree.Cheapest(outage.Rules.Zones, wholeAt[0], (step, arc) => Math.Max(step, wholeAt[arc.To])).Cost;
        Loss = (outage.Rules.LineOutPerStep * stepsOut) + Enumerable.Range(0, wholeAt.Length).Sum(ShedCost);
    }

    /// <summary>By fault, the step in which its repair starts, or null.</summary>
    public int?[] Starts { get; }

    /// <summary>Of lines out and shed load, with no units, limits or switching.</summary>
    public double Loss { get; }

    /// <summary>By step, the zones that fail, are mended, or lose or regain their path in it.</summary>
    public ILookup<int, int> Changes =>
        field ??= Enumerable
            .Range(0, wholeAt.Length)
            .SelectMany(zone =>
                new[] { outage.FailedAt[zone], wholeAt[zone], lostAt[zone], backAt[zone] }
                    .Where(step => step > 0 && step < outage.Steps)
                    .Select(step => (Step: (int)step, Zone: zone))
            )
            .ToLookup(change => change.Step, change => change.Zone);

    /// <summary>The best of a few orders of repair.</summary>
    /// <param name="crews">By region.</param>
    public static Timeline Of(Outage outage, int[] crews)
    {
        var queue = new CrewQueue(outage, crews);
        var lostAt = outage.LostAt;
        return outage.RepairOrders.SelectMany(Tried).MinBy(timeline => timeline.Loss)!;

        // Work towards a zone that is not back within the horizon is better spent on the quickest repairs.
        IEnumerable<Timeline> Tried(int[] order)
        {
            var timeline = new Timeline(outage, queue, order, lostAt);
            yield return timeline;
            var inVain = order.ToLookup(fault => timeline.backAt[outage.Faults[fault].Zone] >= outage.Steps);
            if (inVain.Contains(true))
            {
                yield return new(
                    outage,
                    queue,
                    [.. inVain[false], .. RepairOrders.ShortestFirst(outage, inVain[true])],
                    lostAt
                );
            }
        }
    }

    public bool IsHealthy(int zone, int step) => step < outage.FailedAt[zone] || step >= wholeAt[zone];

    public bool IsFed(int zone, int step) => outage.HasSupply[step] && (step < lostAt[zone] || step >= backAt[zone]);

    private double ShedCost(int zone)
    {
        var (lost, back) = (Math.Clamp(lostAt[zone], 0, outage.Steps), Math.Min(backAt[zone], outage.Steps));
        return outage.Loads.ZoneWorth[zone] * outage.UnfedLevels((int)lost, (int)Math.Max(lost, back));
    }
}
