using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design.Operation;

/// <summary>A line is out from its first step until before its end step, if it stands on this pole type.</summary>
internal sealed record Outage(int Line, int PoleType, int FirstStep, int EndStep, int PolesDown)
{
    public bool Covers(int step) => step >= FirstStep && step < EndStep;
}

/// <summary>The steps of a storm that have the same damage.</summary>
/// <param name="Outages">Those in force.</param>
/// <param name="Levels">How long each load level lasts in them.</param>
internal sealed record DamageState(
    IReadOnlyList<Outage> Outages,
    IReadOnlyList<int> Steps,
    IReadOnlyList<(double Level, double Hours)> Levels
)
{
    public double Hours { get; } = Levels.Sum(level => level.Hours);

    public double MeanLevel { get; } =
        Levels.Sum(level => level.Level * level.Hours) / Levels.Sum(level => level.Hours);
}

/// <summary>A scenario in whole steps: failures round down to a step, and repairs round up.</summary>
internal sealed class StormTimeline
{
    // Hours such as 0.3 / 0.1 must not slip a step.
    private const double Tolerance = 1e-9;

    // Repairs last for days, and the feeder is run anew at each level.
    private const int LoadBands = 3;

    private readonly StormScenario scenario;
    private readonly double[] bands;
    private readonly double stepHours;
    private readonly Demand peak;
    private readonly Lazy<Limits> limits;

    public StormTimeline(StormScenario scenario, OperatingRules rules)
    {
        (this.scenario, stepHours) = (scenario, rules.Request.StepHours);
        var loads = rules.Network.Loads;
        peak = new Demand(
            [.. loads.Select((load, index) => load.Kw * scenario.MultiplierOf(index))],
            [.. loads.Select((load, index) => load.Kvar * scenario.MultiplierOf(index))],
            scenario.Levels.DefaultIfEmpty(1).Max()
        );
        bands = scenario.Storm is null ? [] : Bands(scenario.Levels);
        limits = new(() => Limits.Widened(rules.Network, rules.Request.Voltage, peak));
        Outages =
        [
            .. scenario.Failures.Select(failure => new Outage(
                failure.Line,
                failure.PoleType,
                (int)Math.Floor((failure.FailedH / stepHours) + Tolerance),
                (int)Math.Ceiling(((scenario.StormEndH + failure.RepairH) / stepHours) - Tolerance),
                failure.PolesDown
            )),
        ];
    }

    public StormScenario Scenario => scenario;

    public IReadOnlyList<Outage> Outages { get; }

    public Limits Limits => limits.Value;

    public Demand DemandAt(double level) => peak with { Level = level };

    /// <summary>The scenario with its hours as the study counts them.</summary>
    public StormScenario InWholeSteps()
    {
        var endH = stepHours * Math.Floor((scenario.StormEndH / stepHours) + Tolerance);
        var failures = Outages.Select(outage => new LineFailure(
            outage.Line,
            outage.PoleType,
            outage.FirstStep * stepHours,
            (outage.EndStep * stepHours) - endH,
            outage.PolesDown
        ));
        return scenario with { StormEndH = endH, Failures = [.. failures] };
    }

    /// <summary>The mean load level in a step. In a sampled storm, that of its band.</summary>
    public double LevelIn(int step)
    {
        var samples = (int)Math.Ceiling(stepHours - Tolerance);
        var level = Enumerable
            .Range(0, samples)
            .Average(sample => scenario.LevelAt((step + ((sample + 0.5) / samples)) * stepHours));
        return bands.Length == 0 ? level : bands.MinBy(band => Math.Abs(band - level));
    }

    /// <summary>
    /// Merges the steps in which the same ones of these outages are in force. Leaves out steps with none.
    /// </summary>
    public List<DamageState> States(Func<Outage, bool> matters)
    {
        var outages = Outages.Where(matters).ToList();
        var changes = outages
            .SelectMany(outage => new[] { outage.FirstStep, outage.EndStep })
            .Distinct()
            .Order()
            .ToList();
        var states = new List<DamageState>();
        foreach (var (first, end) in changes.Zip(changes.Skip(1)))
        {
            var inForce = outages.Where(outage => outage.Covers(first)).ToList();
            var steps = Enumerable.Range(first, end - first).ToList();
            if (inForce.Count > 0)
            {
                states.Add(
                    new DamageState(
                        inForce,
                        steps,
                        [.. steps.CountBy(LevelIn).Select(level => (level.Key, level.Value * stepHours))]
                    )
                );
            }
        }

        return states;
    }

    // The means of the levels in equal parts of their range.
    private static double[] Bands(IReadOnlyList<double> levels)
    {
        var (least, most) = (levels.DefaultIfEmpty().Min(), levels.DefaultIfEmpty().Max());
        var width = (most - least + Tolerance) / LoadBands;
        return [.. levels.GroupBy(level => (int)((level - least) / width)).Select(band => band.Average())];
    }
}
