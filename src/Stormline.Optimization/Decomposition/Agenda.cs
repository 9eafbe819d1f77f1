using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition;

/// <summary>What a phase knows while it plans a round, and where it puts what it wants done.</summary>
internal sealed class Agenda(
    ITwoStageProblem problem,
    SolveSettings settings,
    RoundFacts facts,
    SolveState state,
    CancellationToken cancellation
)
{
    public const string NoFeasiblePlan = "No plan is feasible in every scenario.";

    private const double LeastIdleSeconds = 0.1;

    // Each finds a plan, which every scenario must then score.
    private const int MostIdleSearches = 3;

    private readonly HashSet<string> seen = [.. state.Seen];
    private readonly Stopwatch planning = Stopwatch.StartNew();

    public ITwoStageProblem Problem => problem;

    public FirstStage FirstStage => problem.FirstStage;

    public SolveSettings Settings => settings;

    public CancellationToken Cancellation => cancellation;

    public Incumbent? Best => state.Best;

    /// <summary>The scenarios that can cost anything.</summary>
    public IReadOnlyList<int> Active { get; } =
    [.. Enumerable.Range(0, problem.Probabilities.Count).Where(scenario => problem.PartsOf(scenario) > 0)];

    public IReadOnlyList<double[]> Excluded => state.Excluded;

    public int Slots => facts.Slots;

    /// <summary>The time for solving. A little of the limit is kept for scoring the last plans.</summary>
    public double SecondsLeft =>
        (0.97 * settings.Stop.TimeLimitSeconds) - facts.Standing.Seconds - planning.Elapsed.TotalSeconds;

    public double JobSeconds => Math.Min(SecondsLeft, facts.LongestWorkSeconds ?? double.PositiveInfinity);

    /// <summary>The best bound on every plan, with what this round's planning has proved.</summary>
    public double? Bound { get; private set; } = facts.Standing.Bound;

    /// <summary>The size of the objective, for tolerances.</summary>
    public double Scale => Math.Max(1e-3, Math.Abs(Best?.Objective ?? Bound ?? 1));

    /// <summary>How near the bound must come to the objective.</summary>
    public double AllowedGap => Math.Max(Math.Max(settings.Stop.Gap, 5e-8) * Scale, settings.Stop.AbsoluteGap / 2);

    public bool IsProven => Best?.Objective - Bound <= AllowedGap;

    public string Stage { get; set; } = "scoring plans";

    public List<Errand> Errands { get; } = [];

    public double[]? Point { get; set; }

    /// <summary>The least bound of the plans that this round's subproblems leave out.</summary>
    public double? BoundElsewhere { get; set; }

    public List<double[]> Candidates { get; } = [];

    public List<Part> Exact { get; } = [.. state.Exact];

    public IReadOnlyList<Restriction> Fixed { get; set; } = state.Fixed;

    public int Searches { get; private set; } = state.Searches;

    public string? Impossible { get; set; } = state.Impossible;

    public IReadOnlyCollection<string> Seen => seen;

    public static string Fingerprint(IEnumerable<double> values) =>
        Convert.ToBase64String(
            SHA256.HashData(
                MemoryMarshal.AsBytes(values.Select(value => Math.Round(value, 8) + 0.0).ToArray().AsSpan())
            ),
            0,
            9
        );

    /// <summary>How far a bound lies below the best plan. With no plan yet, a guess.</summary>
    public double GapAbove(double? bound) => Math.Max(0, Best?.Objective - bound ?? (0.05 * Scale));

    public double SecondsOf(Errand errand) => state.Seconds.GetValueOrDefault(errand.Key());

    /// <summary>The round's cuts alone, for running in place.</summary>
    public Job Cuts() => new([.. Errands.OfType<CutErrand>()], JobSeconds) { Point = Point };

    /// <summary>Takes a bound on every plan that is not excluded.</summary>
    public void Prove(double? bound) =>
        Bound = bound > Tally.NoBound ? new[] { Bound, WithExcluded(bound) }.Max() : Bound;

    /// <summary>No excluded plan costs less than the best.</summary>
    public double? WithExcluded(double? bound) => Excluded.Count == 0 ? bound : new[] { bound, Best?.Objective }.Min();

    public bool IsExcluded(double[] plan) => Excluded.Any(excluded => excluded.SequenceEqual(plan));

    /// <summary>Has a feasible first stage scored in this round.</summary>
    /// <returns>False if it was scored before.</returns>
    public bool Score(double[]? plan)
    {
        var isNew = plan is not null && seen.Add(Fingerprint(plan));
        if (isNew)
        {
            Candidates.Add(plan!);
        }

        return isNew;
    }

    /// <inheritdoc cref="FirstStage.Nearest"/>
    public double[]? Nearest(IReadOnlyList<double> point) =>
        FirstStage.Nearest(point, Math.Clamp(SecondsLeft / 4, Best is null ? 2 : 0.2, 10));

    /// <summary>
    /// Rounds a point to a plan, and has it improved by local search if the problem has one, or else scored.
    /// </summary>
    public void Explore(IReadOnlyList<double> point)
    {
        var plan = Nearest(point);
        if (plan is null || !problem.HasLocalSearch)
        {
            Score(plan);
            return;
        }

        // Each search is longer than the last, since the short ones have had their chance.
        var seconds = Math.Min(
            problem.FirstSearchSeconds * Math.Min(Math.Pow(1.25, Searches), 10),
            Math.Min(60, SecondsLeft / 10)
        );
        Errands.Add(new SearchErrand(plan, ++Searches, seconds));
    }

    /// <summary>Gives local search the time in which cores would only wait for the round's slowest errand.</summary>
    public void FillIdleSlots()
    {
        if (
            !problem.HasLocalSearch
            || Best is not { } best
            || !Errands.Exists(errand => errand is BundleErrand or SearchErrand)
            || Errands.Exists(errand => errand is WholeErrand)
        )
        {
            return;
        }

        var seconds = Errands.ConvertAll(errand => errand is SearchErrand search ? search.Seconds : SecondsOf(errand));
        var (longest, idle) = (seconds.Max(), (Slots * seconds.Max()) - seconds.Sum());
        for (var added = 0; added < MostIdleSearches && idle >= Math.Max(LeastIdleSeconds, longest / 4); added++)
        {
            Errands.Add(new SearchErrand(best.Plan, ++Searches, Math.Min(idle, longest)));
            idle -= longest;
        }
    }

    /// <summary>Models the loosest parts in full, if their relaxations are much of what is left of a gap.</summary>
    /// <returns>Whether any part was added.</returns>
    public bool Refine(IEnumerable<Solved> solutions, double gap)
    {
        var loose = solutions
            .SelectMany(solved => solved.Loose)
            .Where(found => !Exact.Contains(found.Part))
            .OrderByDescending(found => found.Amount)
            .ToList();
        if (loose.Sum(found => found.Amount) <= 0.25 * Math.Max(gap, AllowedGap))
        {
            return false;
        }

        Exact.AddRange(
            loose.Where(found => found.Amount >= 0.1 * loose[0].Amount).Select(found => found.Part).Distinct()
        );
        return true;
    }
}
