using Stormline.Reports.Pages;
using Stormline.Studies.Islanding;

namespace Stormline.Reports.Islanding;

/// <summary>The tables of an islanding study, for the page and for CSV files.</summary>
internal sealed class IslandingTables(IslandingResult result)
{
    public static string Verb(SwitchAction action) => action == SwitchAction.Open ? "open" : "close";

    public ReportTable<(PlannedStep Step, SwitchOperation Item)> Operations() =>
        ByStep(step => step.Operations, "Before step")
            .Number("Hours into the outage", row => (row.Step.Step - 1) * result.Request.StepHours, "hour")
            .Number("Chance that it comes to this", row => row.Step.Probability, "probability", Words.Percent)
            .Text("Action", row => Verb(row.Item.Action), "action")
            .Text("Switch", row => row.Item.Switch, "switch")
            .Number("Cost", row => row.Item.Cost, "cost");

    public ReportTable<PlannedStep> Steps() =>
        ReportTable
            .Of(result.Steps)
            .Number("Step", step => step.Step, "step")
            .Number("Chance to reach it", step => step.Probability, "probability", Words.Percent)
            .Text("Configuration", step => step.Configuration, "configuration")
            .Number("Critical kW served", step => step.Critical.Kw, "critical_served_kw")
            .Number("of", step => step.Critical.DemandKw, "critical_kw")
            .Number("Other kW served", step => step.Noncritical.Kw, "noncritical_served_kw")
            .Number("of", step => step.Noncritical.DemandKw, "noncritical_kw")
            .Number("Value", step => step.Value, "value");

    public ReportTable<(PlannedStep Step, SourceZone Item)> Zones() =>
        Supplies()
            .Text("buses", row => string.Join(' ', row.Item.Buses))
            .Text("units", row => string.Join(' ', row.Item.Units));

    public ReportTable<(PlannedStep Step, SourceZone Item)> Supplies() =>
        ByStep(step => step.Zones)
            .Text("Source", row => row.Item.Source, "source")
            .Number("Available, kW", row => row.Item.AvailableKw, "available_kw")
            .Number("Served, kW", row => row.Item.ServedKw, "served_kw");

    public ReportTable<(PlannedStep Step, ShedLoad Item)> Shed() =>
        ByStep(step => step.Shed)
            .Text("Load", row => row.Item.Load, "load")
            .Text("Bus", row => row.Item.Bus, "bus")
            .Text("Kind", row => row.Item.Critical ? "critical" : "noncritical", "kind")
            .Number("kW shed", row => row.Item.ShedKw, "shed_kw")
            .Number("of", row => row.Item.DemandKw, "kw");

    public ReportTable<(string Name, MethodOutcome Outcome)> Methods()
    {
        var rows = result
            .Methods.OrderBy(method => method.Key)
            .Select(method => (Name: NameOf(method.Key, method.Value), Outcome: method.Value));
        var best = result.Objective ?? 0;
        return ReportTable
            .Of(result.Baseline is { } idle ? rows.Append((Name: "No switching", Outcome: idle)) : rows)
            .Text("Method", row => row.Name, "method")
            .Number("Expected value", row => row.Outcome.Objective, "objective")
            .Number(
                "Below the best by",
                row => best == 0 ? null : (best - row.Outcome.Objective) / Math.Abs(best),
                "loss",
                Words.Percent
            )
            .Number("Operations", row => row.Outcome.Operations, "operations")
            .Text("Configuration in each step", row => string.Join(", ", row.Outcome.Sequence), "sequence");
    }

    public ReportTable<(string Source, RiskPoint Point)> BatteryRisk() =>
        ReportTable
            .Of(result.BatteryRisk.SelectMany(curve => curve.Points, (curve, point) => (curve.Source, Point: point)))
            .Text("source", row => row.Source)
            .Number("kwh", row => row.Point.Kwh)
            .Number("risk", row => row.Point.Risk);

    private static string NameOf(IslandingMethod method, MethodOutcome outcome) =>
        method switch
        {
            IslandingMethod.Exact => "Exact",
            IslandingMethod.Expectation => "Expectation (Method I)",
            IslandingMethod.Sequential => "Sequential (Method II)",
            _ => outcome.Converged == false ? "Progressive hedging (not converged)" : "Progressive hedging",
        };

    private ReportTable<(PlannedStep Step, T Item)> ByStep<T>(
        Func<PlannedStep, IEnumerable<T>> itemsOf,
        string heading = "Step"
    ) =>
        ReportTable
            .Of(result.Steps.SelectMany(itemsOf, (step, item) => (Step: step, Item: item)))
            .Number(heading, row => row.Step.Step, "step");
}
