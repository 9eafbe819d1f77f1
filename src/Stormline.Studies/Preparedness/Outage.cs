using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness;

/// <summary>A line that a storm brings down.</summary>
/// <param name="WorkSteps">One crew's work on it.</param>
internal sealed record Fault(int Line, int Zone, int Region, int FailedStep, int WorkSteps);

/// <summary>One storm in whole steps: what fails, what the loads want, and what the sun gives.</summary>
internal sealed class Outage
{
    private readonly Lazy<Limits> limits;

    /// <param name="sunMultiplier">This storm's own factor on the irradiance.</param>
    public Outage(StormRules rules, StormScenario scenario, double sunMultiplier)
    {
        (Rules, Scenario) = (rules, scenario);
        Faults =
        [
            .. from failure in scenario.Failures
            let branch = rules.Network.Lines[failure.Line].Branch ?? -1
            where
                failure.PoleType == rules.PoleTypes[failure.Line]
                && branch >= 0
                && rules.StepsDown(failure.FailedH) < rules.Steps
            select new Fault(
                failure.Line,
                rules.Zones.OfBranch[branch],
                rules.Regions.OfNode[rules.Network.Branches[branch].From],
                rules.StepsDown(failure.FailedH),
                Math.Max(1, rules.StepsUp(failure.RepairH))
            ),
        ];
        FirstRepairStep = rules.StepsUp(scenario.StormEndH);
        Levels = StepMeans(scenario.LevelAt);
        var startHour = scenario.StartHour ?? rules.Request.Scenarios.StartHour;
        Sun = StepMeans(hour =>
            rules.Request.Scenarios.Sun.ShareAt(
                startHour + Math.Floor(hour) + 0.5,
                hour < scenario.StormEndH,
                sunMultiplier
            )
        );
        var (from, until) = rules.Request.SubstationOutage is { Hours: > 0 } lost
            ? (rules.StepsDown(lost.FromHour), rules.StepsUp(lost.FromHour + lost.Hours))
            : (0, 0);
        HasSupply = [.. Enumerable.Range(0, rules.Steps).Select(step => step < from || step >= until)];
        limits = new(() =>
            PhaseLimits.Widened(
                rules.Phases,
                rules.Request.Voltage,
                [.. rules.Network.Loads.Select((_, load) => scenario.MultiplierOf(load))]
            )
        );
    }

    public StormRules Rules { get; }

    public StormScenario Scenario { get; }

    public Fault[] Faults { get; }

    public int FirstRepairStep { get; }

    /// <summary>By step, the load as a share of its peak.</summary>
    public double[] Levels { get; }

    /// <summary>By step, what PV can give as a share of its rating.</summary>
    public double[] Sun { get; }

    /// <summary>By step, whether the substation has its own supply.</summary>
    public bool[] HasSupply { get; }

    public Limits Limits => limits.Value;

    public bool IsCalm => Faults.Length == 0 && !HasSupply.Contains(false);

    public double LevelOf(int load, int step) => Levels[step] * Scenario.MultiplierOf(load);

    public double DemandKw(int load, int step) => LevelOf(load, step) * Rules.Network.Loads[load].Kw;

    /// <summary>The cost of shedding the whole load for the step.</summary>
    public double ShedCost(int load, int step) =>
        Rules.Costs.ShedPerKwh * Rules.Priorities[load] * DemandKw(load, step) * Rules.StepHours;

    public double AvailableKw(Unit unit, int step) => unit is SolarUnit ? Sun[step] * unit.Kw : unit.Kw;

    // Rounded, so that dusk gives no sun rather than a trace of it.
    private double[] StepMeans(Func<double, double> at)
    {
        var looks = (int)Math.Ceiling(Rules.StepHours);
        return
        [
            .. Enumerable
                .Range(0, Rules.Steps)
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
