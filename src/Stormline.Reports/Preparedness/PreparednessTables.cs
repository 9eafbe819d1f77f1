using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Review;

namespace Stormline.Reports.Preparedness;

/// <summary>One line of a staging order. Crews go to a region, and all else to a bus.</summary>
internal sealed record OrderLine(string What, string? Name, string? Bus, double Amount, string Unit, double Cost)
{
    public string? Region { get; init; }
}

/// <summary>The tables of a preparedness study, for the page and for files.</summary>
internal sealed class PreparednessTables(PreparednessResult result)
{
    public ReportTable<OrderLine> Order() =>
        ReportTable
            .Of(OrderLines())
            .Text("Send", line => line.What, "item")
            .Text("Name", line => line.Name, "name")
            .Text("To bus or region", line => line.Bus ?? line.Region, "where")
            .Number("Amount", line => line.Amount, "amount")
            .Text("Unit", line => line.Unit, "unit")
            .Number("Cost", line => line.Cost, "cost", Words.Money);

    public ReportTable<StormOutcome> Scenarios() =>
        ReportTable
            .Of(result.Scenarios)
            .Text("Scenario", storm => storm.Name, "scenario")
            .Number("Probability", storm => storm.Probability, "probability", Words.Percent)
            .Number("Lines down", storm => storm.LinesDown, "lines_down")
            .Number("Mended", storm => storm.LinesMended, "lines_mended")
            .Number("Load served", storm => storm.ServedShare, "served_share", Words.Percent)
            .Number("Outage hours", storm => storm.OutageHours, "outage_hours")
            .Number("Loss", storm => storm.Loss.Total, "loss", Words.Money)
            .Number("Unprepared", storm => storm.BaselineLoss, "baseline_loss", Words.Money);

    public ReportTable<ServedPoint> LoadServed() =>
        ReportTable
            .Of(result.Served)
            .Number("hour", point => point.Hour)
            .Number("plan", point => point.Plan)
            .Number("baseline", point => point.Baseline)
            .Number("worst_storm", point => point.WorstStorm);

    public ReportTable<Repair> Repairs() =>
        ReportTable
            .Of(result.WorstStorm.Repairs)
            .Text("Line", repair => repair.Line, "line")
            .Text("Region", repair => repair.Region, "region")
            .Number("Crew", repair => repair.Crew, "crew")
            .Number("Fails at hour", repair => repair.FailedH, "failed_h")
            .Number("Repair starts", repair => repair.StartH, "start_h")
            .Number("Back at hour", repair => repair.EndH, "end_h");

    public ReportTable<SwitchOperation> Switching() =>
        ReportTable
            .Of(result.WorstStorm.Switching)
            .Number("Hour", move => move.Hour, "hour")
            .Text("Operation", move => move.Closes ? "close" : "open", "operation")
            .Text("Line", move => move.Line, "line")
            .Text("At bus", move => move.At, "at");

    public ReportTable<AlphaOutcome> Comparison() =>
        ReportTable
            .Of(result.Comparison)
            .Number("Alpha", row => row.Alpha, "alpha")
            .Number("Staging", row => row.StagingCost, "staging_cost", Words.Money)
            .Number("Expected loss", row => row.ExpectedLoss, "expected_loss", Words.Money)
            .Number("CVaR", row => row.Cvar, "cvar", Words.Money)
            .Number("Load served", row => row.ServedShare, "served_share", Words.Percent)
            .Number("Outage hours", row => row.OutageHours, "outage_hours")
            .Number("Value of CVaR", row => row.ValueOfCvar, "value_of_cvar", Words.Percent)
            .Number("Cost of caution", row => row.CostOfCaution, "cost_of_caution", Words.Percent)
            .Number("Gap", row => row.Gap, "gap", Words.Percent);

    private IEnumerable<OrderLine> OrderLines()
    {
        var (plan, request) = (result.Plan, result.Request);
        foreach (var unit in plan.MobileGenerators)
        {
            var type = request.Mobile.Generators.First(type => type.Name == unit.Type);
            yield return new("Generator", type.Name, unit.Bus, type.Kw, "kW", type.Cost);
        }

        foreach (var unit in plan.MobileStorage)
        {
            var type = request.Mobile.Storage.First(type => type.Name == unit.Type);
            yield return new("Battery", type.Name, unit.Bus, type.Kwh, "kWh", type.Cost);
        }

        foreach (var (bus, litres, generator) in plan.Fuel)
        {
            yield return new("Fuel", generator, bus, litres, "litres", litres * request.Costs.FuelDeliveredPerLitre);
        }

        foreach (var crews in plan.Crews)
        {
            yield return new("Crews", null, null, crews.Count, "crews", 0) { Region = crews.Region };
        }

        if (plan.Crews.Sum(crews => crews.Count) - request.Crews.Own is > 0 and var hired)
        {
            yield return new("Of them hired", null, null, hired, "crews", result.StagingCost.Crews);
        }
    }
}
