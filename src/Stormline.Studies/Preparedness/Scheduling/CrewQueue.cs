using System.Runtime.CompilerServices;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>Each crew that comes free takes the next fault of a list that is in its region. Reusable.</summary>
/// <param name="crews">By region.</param>
internal sealed class CrewQueue(Outage outage, int[] crews)
{
    private readonly int[][] freeAt = Array.ConvertAll(crews, count => new int[count]);
    private readonly int[] starts = new int[outage.Faults.Length];

    /// <summary>By zone, the step from which it is whole: 0 if it never failed, the horizon if it never is.</summary>
    public int[] WholeAt { get; } = new int[outage.Rules.Zones.Count];

    /// <summary>By fault, the step in which its repair starts, or null.</summary>
    public int?[] Starts() => Array.ConvertAll(starts, start => start < 0 ? (int?)null : start);

    /// <returns>The steps for which mended lines are back.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Assign(int[] order)
    {
        var (faults, steps, wholeAt) = (outage.Faults, outage.Steps, WholeAt);
        Array.Clear(wholeAt);
        foreach (var region in freeAt)
        {
            Array.Fill(region, outage.FirstRepairStep);
        }

        var stepsBack = 0L;
        foreach (var index in order)
        {
            var fault = faults[index];
            var region = freeAt[fault.Region];
            var first = 0;
            for (var crew = 1; crew < region.Length; crew++)
            {
                first = region[crew] < region[first] ? crew : first;
            }

            var done = region.Length == 0 ? steps : Math.Min(steps, region[first] + fault.WorkSteps);
            starts[index] = done < steps ? region[first] : -1;
            if (done < steps)
            {
                region[first] = done;
            }

            wholeAt[fault.Zone] = Math.Max(wholeAt[fault.Zone], done);
            stepsBack += steps - done;
        }

        return stepsBack;
    }
}
