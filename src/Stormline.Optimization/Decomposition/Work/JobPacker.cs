using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>Shares a round's errands among activities, by how long each took the last time.</summary>
internal static class JobPacker
{
    // An activity costs some tens of milliseconds, so a smaller one would be mostly overhead.
    private const double LeastSeconds = 0.1;

    // Above this, more jobs than slots are worth their overhead: a core that ends early takes the next one.
    private const double RoomySeconds = 1.5;
    private const int JobsPerSlot = 4;

    // Far below any host's limit, so that a bad estimate does no harm.
    private const double MostSeconds = 60;
    private const double UnknownSeconds = 0.05;

    // Measured on designs: the first cut of a part, for each first-stage variable.
    private const double FirstCutSeconds = 3e-5;

    /// <summary>Timings for the first round of cuts, which is the longest, and has none of its own yet.</summary>
    public static Dictionary<string, double> Guesses(ITwoStageProblem problem) =>
        Enumerable
            .Range(0, problem.Probabilities.Count)
            .ToDictionary(
                scenario => new CutErrand([scenario]).Key(),
                scenario =>
                    Math.Max(UnknownSeconds, FirstCutSeconds * problem.PartsOf(scenario) * problem.FirstStage.Count)
            );

    /// <summary>Whether all of them together are too little to be worth an activity.</summary>
    public static bool IsSlight(IEnumerable<Errand> errands, IReadOnlyDictionary<string, double> timings) =>
        errands.Sum(errand => Estimate(errand, timings)) < LeastSeconds;

    /// <returns>The jobs' errands, longest job first. There is always one job, if only an empty one.</returns>
    public static List<List<Errand>> Pack(
        IReadOnlyList<Errand> errands,
        IReadOnlyDictionary<string, double> timings,
        int slots
    )
    {
        // Other plans are hard in other scenarios, so a score's last time says only half of what there is to know.
        var meanScore = errands
            .OfType<ScoreErrand>()
            .Select(score => Estimate(score, timings))
            .DefaultIfEmpty()
            .Average();
        var timed = errands
            .Select(errand => (Errand: errand, Seconds: Estimate(errand, timings)))
            .Select(item => item.Errand is ScoreErrand ? item with { Seconds = (item.Seconds + meanScore) / 2 } : item)
            .OrderByDescending(item => item.Seconds)
            .ToList();
        var total = timed.Sum(item => item.Seconds);
        var wanted = Math.Max(
            Math.Max(
                Math.Min(slots, total / LeastSeconds),
                Math.Min(JobsPerSlot, Math.Floor(total / RoomySeconds / slots)) * slots
            ),
            Math.Ceiling(total / MostSeconds)
        );
        var jobs = Enumerable
            .Range(0, Math.Max(1, (int)Math.Min(wanted, errands.Count)))
            .Select(_ => new List<Errand>())
            .ToList();
        var loads = new PriorityQueue<int, (double Seconds, int Job)>(jobs.Select((_, job) => (job, (0.0, job))));
        foreach (var (errand, seconds) in timed)
        {
            loads.TryDequeue(out var job, out var load);
            jobs[job].Add(errand);
            loads.Enqueue(job, (load.Seconds + seconds, job));
        }

        var longestFirst = loads.UnorderedItems.OrderByDescending(item => item.Priority.Seconds);
        return [.. longestFirst.Select(item => jobs[item.Element])];
    }

    private static double Estimate(Errand errand, IReadOnlyDictionary<string, double> timings) =>
        errand switch
        {
            SearchErrand search => search.Seconds,
            WholeErrand whole => whole.Seconds,
            _ => Math.Max(1e-4, timings.GetValueOrDefault(errand.Key(), UnknownSeconds)),
        };
}
