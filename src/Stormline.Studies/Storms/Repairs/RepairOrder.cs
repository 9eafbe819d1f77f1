namespace Stormline.Studies.Storms.Repairs;

/// <summary>Work that brings some load back, once it and the jobs above it are done.</summary>
/// <param name="Above">The place of the job above it. -1 when there is none.</param>
internal readonly record struct RepairJob(int Above, double Hours, double Worth);

/// <summary>
/// The order of jobs on a tree in which one crew brings load back soonest. The job that gives the most for its hours
/// is best done straight after the one above it, so the two merge, and so on (Tan et al., arXiv 1702.08382).
/// </summary>
internal static class RepairOrder
{
    /// <returns>The places of the jobs, each after the one above it.</returns>
    public static IEnumerable<int> Of(IReadOnlyList<RepairJob> jobs)
    {
        // A run is a list of jobs, named by its first. The one at the place after the jobs is the order so far.
        var done = jobs.Count;
        int[] runOf = [.. Enumerable.Range(0, done + 1)];
        int[] last = [.. runOf];
        var next = Array.ConvertAll(runOf, _ => -1);
        RepairJob[] runs = [.. jobs, default];
        var waiting = new PriorityQueue<(int Run, int Last), (double, int)>(
            Enumerable.Range(0, done).Select(run => ((run, run), Rank(run)))
        );
        while (waiting.TryDequeue(out var best, out _))
        {
            if (last[best.Run] != best.Last)
            {
                continue;
            }

            var above = RunOf(runs[best.Run].Above < 0 ? done : runs[best.Run].Above);
            (next[last[above]], last[above], runOf[best.Run]) = (best.Run, best.Last, above);
            runs[above] = runs[above] with
            {
                Hours = runs[above].Hours + runs[best.Run].Hours,
                Worth = runs[above].Worth + runs[best.Run].Worth,
            };
            if (above != done)
            {
                waiting.Enqueue((above, last[above]), Rank(above));
            }
        }

        for (var job = next[done]; job >= 0; job = next[job])
        {
            yield return job;
        }

        (double, int) Rank(int run) => (-runs[run].Worth / Math.Max(runs[run].Hours, 1e-12), run);

        int RunOf(int job)
        {
            while (runOf[job] != job)
            {
                job = runOf[job] = runOf[runOf[job]];
            }

            return job;
        }
    }
}
