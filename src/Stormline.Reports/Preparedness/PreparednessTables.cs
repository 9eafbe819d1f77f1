using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Review;

namespace Stormline.Reports.Preparedness;

/// <summary>One line of a staging order.</summary>
/// <param name="Where">A bus, or the region of some crews.</param>
internal sealed record OrderLine(string What, string? Name, string Where, double Amount, string Unit, double Cost);

internal sealed class PreparednessTables(PreparednessResult result)
{
    public ReportTable<OrderLine> Order()
    {
        var (plan, request) = (result.Plan, result.Request);
        var hired = Math.Max(0, plan.Crews.Sum(crews => crews.Count) - request.Crews.Own);
        IEnumerable<OrderLine> lines =
        [
            .. plan.MobileGenerators.Select(unit =>
                (unit.Bus, Type: request.Mobile.Generators.First(type => type.Name == unit.Type)))
                    .Select(unit =>
                        new OrderLine("Generator", unit.Type.Name, unit.Bus, unit.Type.Kw, "kW", unit.Type.Cost)),
                .. plan.MobileStorage.Select(unit =>
                    (unit.Bus, Type: request.Mobile.Storage.First(type => type.Name == unit.Type)))
                    .Select(unit =>
                        new OrderLine("Battery", unit.Type.Name, unit.Bus, unit.Type.Kwh, "kWh", unit.Type.Cost)),
                .. plan.Fuel.Select(fuel =>
                    new OrderLine(
                        "Fuel",
                        fuel.Generator,
                        fuel.Bus,
                        fuel.Litres,
                        "litres",
                        fuel.Litres * request.Costs.FuelDeliveredPerLitre)),
                .. plan.Crews.Select(crews => new OrderLine("Crews", null, crews.Region, crews.Count, "crews", 0)),
                .. Enumerable.Repeat(
                    new OrderLine("Of them hired", null, "", hired, "crews", result.StagingCost.Crews),
                    Math.Sign(hired)),
            ];
        return ReportTable.Of(lines)
            .Text("Send", line => line.What, "item")
            .Text("Name", line => line.Name, "name")
            .Text("To bus or region", line => line.Where, "where")
            .Number("Amount", line => line.Amount, "amount")
            .Text("Unit", line => line.Unit, "unit")
            .Number("Cost", line => line.Cost, "cost", Words.Money);
    }

    public ReportTable<StormOutcome> Scenarios() => ReportTable.Of(result.Scenarios)
        .Text("Scenario", storm => storm.Name, "scenario")
        .Number("Probability", storm => storm.Probability, "probability", Words.Percent)
        .Number("Lines down", storm => storm.LinesDown, "lines_down")
        .Number("Mended", storm => storm.LinesMended, "lines_mended")
        .Number("Load served", storm => storm.ServedShare, "served_share", Words.Percent)
        .Number("Outage hours", storm => storm.OutageHours, "outage_hours")
        .Number("Loss", storm => storm.Loss.Total, "loss", Words.Money)
        .Number("Unprepared", storm => storm.BaselineLoss, "baseline_loss", Words.Money);

    public ReportTable<ServedPoint> LoadServed() => ReportTable.Of(result.Served)
        .Number("hour", point => point.Hour)
        .Number("plan", point => point.Plan)
        .Number("baseline", point => point.Baseline)
        .Number("worst_storm", point => point.WorstStorm);

    public ReportTable<Repair> Repairs() => ReportTable.Of(result.WorstStorm.Repairs)
        .Text("Line", repair => repair.Line, "line")
        .Text("Region", repair => repair.Region, "region")
        .Number("Crew", repair => repair.Crew, "crew")
        .Number("Fails at hour", repair => repair.FailedH, "failed_h")
        .Number("Repair starts", repair => repair.StartH, "start_h")
        .Number("Back at hour", repair => repair.EndH, "end_h");

    public ReportTable<SwitchOperation> Switching() => ReportTable.Of(result.WorstStorm.Switching)
        .Number("Hour", move => move.Hour, "hour")
        .Text("Operation", move => move.Closes ? "close" : "open", "operation")
        .Text("Line", move => move.Line, "line")
        .Text("At bus", move => move.At, "at");

    public ReportTable<AlphaOutcome> Comparison() => ReportTable.Of(result.Comparison)
        .Number("Alpha", row => row.Alpha, "alpha")
        .Number("Staging", row => row.StagingCost, "staging_cost", Words.Money)
        .Number("Expected loss", row => row.ExpectedLoss, "expected_loss", Words.Money)
        .Number("CVaR", row => row.Cvar, "cvar", Words.Money)
        .Number("Load served", row => row.ServedShare, "served_share", Words.Percent)
        .Number("Outage hours", row => row.OutageHours, "outage_hours")
        .Number("Value of CVaR", row => row.ValueOfCvar, "value_of_cvar", Words.Percent)
        .Number("Cost of caution", row => row.CostOfCaution, "cost_of_caution", Words.Percent)
        .Number("Gap", row => row.Gap, "gap", Words.Percent);
}
