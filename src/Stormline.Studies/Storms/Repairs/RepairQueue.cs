using Stormline.Studies.Networks;

namespace Stormline.Studies.Storms.Repairs;

/// <summary>When a line's repair runs, in hours after the storm's end.</summary>
internal readonly record struct RepairTime(double StartH, double MendedH);

/// <summary>
/// Takes a feeder's crews through a storm's damage: trunk before lateral, and the most load for the work first.
/// </summary>
internal sealed class RepairQueue
{
    private readonly RadialNetwork network;
    private readonly RepairCrews crews;
    private readonly Zones zones;
    private readonly int[] zoneAbove;
    private readonly double[] zoneKw;

    /// <param name="addedSwitches">By <see cref="BranchEnd.Index"/>, those that a design adds.</param>
    public RepairQueue(RadialNetwork network, RepairCrews crews, bool[]? addedSwitches = null)
    {
        (this.network, this.crews) = (network, crews);
        zones = new Zones(network, addedSwitches ?? new bool[2 * network.Branches.Length]);
        (zoneAbove, zoneKw) = (new int[zones.Count], new double[zones.Count]);
        for (var node = 1; node < network.Nodes.Length; node++)
        {
            Join(zones.OfNode[network.ParentOf(node)], zones.OfBranch[node - 1]);
            Join(zones.OfBranch[node - 1], zones.OfNode[node]);
        }

        Array.ForEach(network.Loads, load => zoneKw[zones.OfNode[load.Node]] += Math.Max(0, load.Kw));

        void Join(int upper, int lower) => zoneAbove[lower] = upper == lower ? zoneAbove[lower] : upper;
    }

    /// <summary>
    /// Whether crews may work side by side on one line, a pole or span each. Then it does not matter how a run is cut
    /// into lines.
    /// </summary>
    public bool SharesLines { get; init; } = true;

    /// <inheritdoc cref="Schedule"/>
    public double[] MendedHours(IReadOnlyList<LineFailure> failures) =>
        Array.ConvertAll(Schedule(failures), time => time.MendedH);

    /// <summary>By failure, in hours after the storm's end. Each must be of another line.</summary>
    public RepairTime[] Schedule(IReadOnlyList<LineFailure> failures)
    {
        // Whole crews do the work, at the pace that makes them equal to the count.
        var count = crews.CountFor(network, failures.Sum(failure => failure.RepairH));
        var whole = (int)Math.Clamp(Math.Round(count), 1, 100_000);
        var pace = count / whole;
        var free = new PriorityQueue<double, double>(Enumerable.Repeat((0.0, 0.0), whole));
        var times = new RepairTime[failures.Count];
        foreach (var index in InOrder(failures))
        {
            var failure = failures[index];
            var pieces = SharesLines ? Math.Max(1, Math.Max(failure.PolesDown, failure.SpansDown)) : 1;
            var (start, end) = (free.Peek(), 0.0);
            for (var piece = 0; piece < pieces; piece++)
            {
                end = free.Dequeue() + (failure.RepairH / pieces / pace);
                free.Enqueue(end, end);
            }

            times[index] = new RepairTime(crews.ClockHours(start), crews.ClockHours(end));
        }

        return times;
    }

    // A zone comes back only once all its faults are mended, so they are one job. Its longest go first.
    private IEnumerable<int> InOrder(IReadOnlyList<LineFailure> failures)
    {
        var byZone = Enumerable
            .Range(0, failures.Count)
            .OrderByDescending(index => failures[index].RepairH)
            .ToLookup(index => network.Lines[failures[index].Line].Branch is { } branch ? zones.OfBranch[branch] : -1);
        var (jobs, zoneOfJob, jobOf) = (new List<RepairJob>(), new List<int>(), new int[zones.Count]);
        for (var zone = 0; zone < zones.Count; zone++)
        {
            jobOf[zone] = zone == 0 ? -1 : jobOf[zoneAbove[zone]];
            if (byZone.Contains(zone))
            {
                jobs.Add(new RepairJob(jobOf[zone], byZone[zone].Sum(index => failures[index].RepairH), 0));
                zoneOfJob.Add(zone);
                jobOf[zone] = jobs.Count - 1;
            }

            if (jobOf[zone] is >= 0 and var job)
            {
                jobs[job] = jobs[job] with { Worth = jobs[job].Worth + zoneKw[zone] };
            }
        }

        return RepairOrder.Of(jobs).SelectMany(job => byZone[zoneOfJob[job]]).Concat(byZone[-1]);
    }
}
