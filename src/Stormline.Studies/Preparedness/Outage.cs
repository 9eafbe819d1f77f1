using System.Collections.Concurrent;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness.Greedy;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness;

/// <summary>One crew's job: a line that a storm brings down, or a stretch of it.</summary>
/// <param name="WorkSteps">One crew's work on it.</param>
internal sealed record Fault(int Line, int Zone, int Region, int FailedStep, int WorkSteps);

/// <summary>One storm in whole steps: what fails, what the loads want, and what the sun gives.</summary>
internal sealed class Outage
{
    private const int MostTimelines = 40;

    // Or one crew would be months on a long line while the others stood by.
    private const int SpansInAJob = 4;

    private readonly Lazy<Limits> limits;
    private readonly ConcurrentDictionary<string, Timeline> timelines = [];

    // By step, the sum of the levels of the steps before it that have supply. Then the sum of all that have none.
    private readonly double[] suppliedLevels;
    private readonly double unsuppliedLevels;

    /// <param name="sunMultiplier">This storm's own factor on the irradiance.</param>
    public Outage(StormRules rules, StormScenario scenario, double sunMultiplier)
    {
        (Rules, Scenario) = (rules, scenario);
        var (crews, owedSteps) = (rules.Request.Crews, 0.0);
        List<Fault> faults =
        [
            .. from failure in scenario.Failures
            let branch = rules.Network.Lines[failure.Line].Branch ?? -1
            where failure.PoleType == rules.PoleTypes[failure.Line] && branch >= 0
            let jobs = scenario.Storm is null ? 1 : Math.Max(1, (failure.SpansDown + SpansInAJob - 1) / SpansInAJob)
            from job in Enumerable.Range(0, jobs)
            select new Fault(
                failure.Line,
                rules.Zones.OfBranch[branch],
                rules.Regions.OfNode[rules.Network.Branches[branch].From],
                rules.StepsDown(failure.FailedH),
                WorkSteps(crews.WithRests(failure.RepairH / jobs))
            ),
        ];
        Faults = [.. faults.Where(fault => fault.FailedStep < rules.MostSteps)];
        FirstRepairStep = rules.StepsUp(scenario.StormEndH + crews.DelayHours);
        var (from, until) = rules.Request.SubstationOutage is { Hours: > 0 } lost
            ? (rules.StepsDown(lost.FromHour), rules.StepsUp(lost.FromHour + lost.Hours))
            : (0, 0);
        Steps = rules.Request.HorizonHours is null
            ? Horizon.StepsCovering(rules, Faults, FirstRepairStep, until)
            : rules.MostSteps;
        OutlastsHorizon = faults.Count > Faults.Length || until > Steps;
        Levels = StepMeans(scenario.LevelAt);
        var startHour = scenario.StartHour ?? rules.Request.Scenarios.StartHour;
        Sun = StepMeans(hour =>
            rules.Request.Scenarios.Sun.ShareAt(
                startHour + Math.Floor(hour) + 0.5,
                hour < scenario.StormEndH,
                sunMultiplier
            )
        );
        HasSupply = [.. Enumerable.Range(0, Steps).Select(step => step < from || step >= until)];
        suppliedLevels = new double[Steps + 1];
        foreach (var (step, level) in Levels.Index())
        {
            suppliedLevels[step + 1] = suppliedLevels[step] + (HasSupply[step] ? level : 0);
            unsuppliedLevels += HasSupply[step] ? 0 : level;
        }

        FailedAt = [.. Enumerable.Repeat(Steps, rules.Zones.Count)];
        Array.ForEach(Faults, fault => FailedAt[fault.Zone] = Math.Min(FailedAt[fault.Zone], fault.FailedStep));
        Loads = new StormLoads(rules, scenario);
        limits = new(() => PhaseLimits.Widened(rules.Phases, rules.Request.Voltage, Loads.Multipliers));

        // Rounding each of many small sampled jobs up would add much work, so what one gains the next ones give back.
        int WorkSteps(double hours)
        {
            owedSteps += hours / rules.StepHours;
            var steps = Math.Max(1, scenario.Storm is null ? rules.StepsUp(hours) : (int)Math.Round(owedSteps));
            owedSteps = Math.Max(-1, owedSteps - steps);
            return steps;
        }
    }

    public StormRules Rules { get; }

    public StormScenario Scenario { get; }

    public Fault[] Faults { get; }

    public int FirstRepairStep { get; }

    /// <summary>Those of its horizon.</summary>
    public int Steps { get; }

    /// <summary>Whether lines fail, or the supply is lost, after the horizon.</summary>
    public bool OutlastsHorizon { get; }

    public StormLoads Loads { get; }

    /// <summary>By zone, the step in which it fails, or the horizon.</summary>
    public int[] FailedAt { get; }

    /// <summary>By zone, the step in which its last path from the substation fails, or the horizon.</summary>
    public double[] LostAt =>
        field ??= Array.ConvertAll(
            ZoneTree.Cheapest(Rules.Zones, -FailedAt[0], (step, arc) => Math.Max(step, -FailedAt[arc.To])).Cost,
            step => -step
        );

    public int[][] RepairOrders => field ??= Greedy.RepairOrders.Of(this);

    /// <summary>By step, the load as a share of its peak.</summary>
    public double[] Levels { get; }

    /// <summary>By step, what PV can give as a share of its rating.</summary>
    public double[] Sun { get; }

    /// <summary>By step, whether the substation has its own supply.</summary>
    public bool[] HasSupply { get; }

    public Limits Limits => limits.Value;

    public bool IsCalm => Faults.Length == 0 && !HasSupply.Contains(false);

    /// <param name="crews">By region.</param>
    public Timeline TimelineOf(int[] crews)
    {
        if (timelines.Count > MostTimelines)
        {
            timelines.Clear();
        }

        return timelines.GetOrAdd(string.Join(' ', crews), _ => Timeline.Of(this, crews));
    }

    /// <summary>The sum of the levels of these steps, and of all in which the substation has no supply.</summary>
    public double UnfedLevels(int from, int until) => unsuppliedLevels + suppliedLevels[until] - suppliedLevels[from];

    public double LevelOf(int load, int step) => Levels[step] * Loads.Multipliers[load];

    public double DemandKw(int load, int step) => Levels[step] * Loads.Kw[load];

    /// <summary>The cost of shedding the whole load for the step.</summary>
    public double ShedCost(int load, int step) => Levels[step] * Loads.Worth[load];

    public double AvailableKw(Unit unit, int step) => unit is SolarUnit ? Sun[step] * unit.Kw : unit.Kw;

    // Rounded, so that dusk gives no sun rather than a trace of it.
    private double[] StepMeans(Func<double, double> at)
    {
        var looks = (int)Math.Ceiling(Rules.StepHours);
        return
        [
            .. Enumerable
                .Range(0, Steps)
                .Select(step =>
                    Math.Round(
                        Enumerable
                            .Range(0, looks)
                            .Average(look => at((step + ((look + 0.5) / looks)) * Rules.StepHours)),
                        6
                    )
                ),
        ];
    }
}
