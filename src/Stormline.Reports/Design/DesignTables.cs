using Stormline.Reports.Pages;
using Stormline.Studies.Design;
using Stormline.Studies.Results;

namespace Stormline.Reports.Design;

/// <summary>The tables of a design, for the page and for CSV files.</summary>
internal sealed class DesignTables(DesignResult result)
{
    public ReportTable<IGrouping<string, Purchase>> PurchasesByKind() =>
        ReportTable
            .Of(result.Purchases.OrderBy(purchase => (purchase.Measure, purchase.PoleType)).GroupBy(KindOf))
            .Text("What", kind => kind.Key)
            .Text("Where", kind => Words.List(kind.Select(PlaceOf), most: 8))
            .Number("Count", kind => kind.Sum(purchase => purchase.Poles ?? 1))
            .Number("Cost", kind => kind.Sum(purchase => purchase.Cost), show: Words.Money);

    public ReportTable<Purchase> Purchases() =>
        ReportTable
            .Of(result.Purchases)
            .Text("Measure", purchase => purchase.Measure.ToString().ToLowerInvariant(), "measure")
            .Text("Line", purchase => purchase.Line, "line")
            .Text("Bus", purchase => purchase.Bus, "bus")
            .Text("Pole type", purchase => purchase.PoleType, "pole_type")
            .Number("Poles", purchase => purchase.Poles, "poles")
            .Number("Cost", purchase => purchase.Cost, "cost", Words.Money);

    public ReportTable<(string Name, YearlyCosts Costs)> YearlyCosts() =>
        ReportTable
            .Of<(string Name, YearlyCosts Costs)>([
                (DesignWords.Nothing, result.Baseline),
                (DesignWords.HardeningOnly, result.HardeningOnly),
                (DesignWords.FullPlan, result.Costs),
            ])
            .Text("Dollars a year", row => row.Name, "case")
            .Number("Investment", row => row.Costs.InvestmentPerYear, "investment_per_year", Words.Money)
            .Number("Load shed", row => row.Costs.ShedPerYear, "shed_per_year", Words.Money)
            .Number("Generation", row => row.Costs.GenerationPerYear, "generation_per_year", Words.Money)
            .Number("Repair", row => row.Costs.RepairPerYear, "repair_per_year", Words.Money)
            .Number("Total", row => row.Costs.Objective, "total_per_year", Words.Money);

    public ReportTable<ScenarioOutcome> Scenarios() =>
        ReportTable
            .Of(result.Scenarios)
            .Text("scenario", storm => storm.Name)
            .Number("probability", storm => storm.Probability)
            .Number("baseline_cost", storm => storm.Baseline.Total)
            .Number("hardening_only_cost", storm => storm.HardeningOnly.Total)
            .Number("plan_cost", storm => storm.Plan.Total)
            .Number("plan_shed_cost", storm => storm.Plan.Shed)
            .Number("plan_generation_cost", storm => storm.Plan.Generation)
            .Number("plan_repair_cost", storm => storm.Plan.Repair)
            .Number("baseline_shed_kwh", storm => storm.Baseline.ShedKwh)
            .Number("plan_shed_kwh", storm => storm.Plan.ShedKwh)
            .Number("baseline_lines_down", storm => storm.Baseline.LinesDown)
            .Number("plan_lines_down", storm => storm.Plan.LinesDown)
            .Number("baseline_poles_down", storm => storm.Baseline.PolesDown)
            .Number("plan_poles_down", storm => storm.Plan.PolesDown);

    public ReportTable<ServedShare> LoadServed() =>
        ReportTable
            .Of(result.Served)
            .Number("hour", step => step.Hour)
            .Number("baseline_share", step => step.Baseline)
            .Number("hardening_only_share", step => step.HardeningOnly)
            .Number("plan_share", step => step.Plan);

    public ReportTable<(string Name, double Planned, Estimate Fresh)> OutOfSample() =>
        ReportTable
            .Of<(string Name, double Planned, Estimate Fresh)>(
                result.OutOfSample is { } fresh
                    ?
                    [
                        (DesignWords.Nothing, result.Baseline.Objective, fresh.Baseline),
                        (DesignWords.FullPlan, result.Costs.Objective, fresh.Plan),
                    ]
                    : []
            )
            .Text("Dollars a year", row => row.Name)
            .Number("Planning storms", row => row.Planned, show: Words.Money)
            .Number("Fresh storms", row => row.Fresh.Objective, show: Words.Money)
            .Text("95% confidence interval", row => $"{Words.Money(row.Fresh.Low)} to {Words.Money(row.Fresh.High)}");

    private static string PlaceOf(Purchase purchase) =>
        purchase.Measure == Measure.Switch ? $"{purchase.Line} at {purchase.Bus}" : purchase.Line ?? purchase.Bus ?? "";

    private string KindOf(Purchase purchase) =>
        purchase.Measure switch
        {
            Measure.Hardening => $"Poles, {purchase.PoleType}",
            Measure.Switch => "Switches",
            _ => $"Generators, {Words.Number(result.Request.Generator.Kw)} kW",
        };
}
