using Stormline.Reports.Charts;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Islanding;
using Stormline.Studies.Running;

namespace Stormline.Reports.Islanding;

/// <summary>The page and tables of an islanding study.</summary>
internal static class IslandingReport
{
    public static IReadOnlyList<OutputFile> Render(IslandingResult result)
    {
        var (words, tables) = (new IslandingWords(result), new IslandingTables(result));
        var lines = result.Network.LinesByName();
        var page = new ReportPage(result, result.Request.Name ?? "Switching plan for an outage", words.Decision())
            .KeyFigures(words.KeyFigures())
            .Section("Switching order", tables.Operations().ToHtml())
            .Section(
                "Zones",
                new ZoneMaps(result).ToHtml(),
                Blocks.Folded(
                    "What each zone has and serves",
                    tables.Supplies().Text("In parallel with it", row => Words.List(row.Item.Units)).ToHtml()
                )
            )
            .Section(
                "Load served",
                Served(result.Steps),
                tables.Steps().ToHtml(),
                Blocks.Folded("The loads to shed", tables.Shed().ToHtml())
            )
            .Section("Methods side by side", tables.Methods().ToHtml())
            .Section("A battery beside the wind", words.HasWindRisk ? BatteryRisk(result.BatteryRisk) : Html.Empty);
        return
        [
            page.ToFile(),
            tables.Operations().ToCsv("switching.csv"),
            .. tables.Operations().ToGeoJson(result.Network, row => lines[row.Item.Switch].Ends()),
            tables.Steps().ToCsv("steps.csv"),
            tables.Zones().ToCsv("zones.csv"),
            tables.Shed().ToCsv("shed.csv"),
            tables.Methods().ToCsv("methods.csv"),
            tables.BatteryRisk().ToCsv("battery-risk.csv"),
        ];
    }

    private static Html Served(IReadOnlyList<PlannedStep> steps)
    {
        var numbers = steps.Select(step => Words.Number(step.Step)).ToList();
        return new BarChart("Load in each step", "Step", numbers, new Scale("Load, kW")) { Stacked = true }
            .Bars("Critical, served", steps.Select(step => step.Critical.Kw), Palette.Blue)
            .Bars("Other, served", steps.Select(step => step.Noncritical.Kw), Palette.Sky)
            .Bars("Other, shed", steps.Select(step => step.Noncritical.DemandKw - step.Noncritical.Kw), Palette.Faint)
            .Bars("Critical, shed", steps.Select(step => step.Critical.DemandKw - step.Critical.Kw), Palette.Red)
            .ToHtml();
    }

    private static Html BatteryRisk(IReadOnlyList<RiskCurve> curves)
    {
        var top = 1.08 * curves.SelectMany(curve => curve.Points).Select(point => point.Risk).Append(0.01).Max();
        var chart = new Chart(
            "The chance in a step that wind and battery fall short of the plan",
            new Scale("Battery size, kWh", Words.Number),
            new Scale("Risk of a shortfall", Words.Percent) { Minimum = -0.02 * top, Maximum = top }
        );
        foreach (var curve in curves)
        {
            chart.Line(curve.Source, curve.Points.Select(point => (point.Kwh, point.Risk)));
        }

        return chart.ToHtml();
    }
}
