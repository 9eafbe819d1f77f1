using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Pickup;
using Stormline.Studies.Running;

namespace Stormline.Reports.Pickup;

/// <summary>The page and tables of a pickup study.</summary>
internal static class PickupReport
{
    public static IReadOnlyList<OutputFile> Render(PickupResult result)
    {
        var (tables, charts) = (new PickupTables(result), new PickupCharts(result));
        var title = result.Request.Name ?? "Load pickup after a blackout";
        var page = new ReportPage(result, title, new("No plan was found.") { Caution = "The warnings say why." });
        IEnumerable<OutputFile> geoJson = [];
        if (result.Recommended is { } strategy)
        {
            var (plan, words) = (result.Strategies[strategy], new PickupWords(result, strategy));
            geoJson = tables.Loads([strategy]).ToGeoJson(result.Feeder, row => [row.Load.Bus]);
            page = new ReportPage(result, title, words.Decision())
                .KeyFigures(words.KeyFigures())
                .Section("Islands", result.Islands.Count > 0 ? tables.Islands(plan).ToHtml() : Html.Empty)
                .Section("Pickup order", tables.Order(plan).ToHtml(), PickupMap.Of(result, plan))
                .Section(
                    "Strategies side by side",
                    Blocks.Paragraph(words.Strategies),
                    tables.Strategies().ToHtml(),
                    charts.RestoredAndRisk(),
                    Blocks.Folded("Every step", tables.Steps().ToHtml())
                )
                .Section(
                    "Voltages and dispatch",
                    charts.Voltages(plan),
                    Blocks.Folded("What each unit gives", tables.Dispatch().ToHtml()),
                    Blocks.Folded("Regulators and capacitors", tables.Controls().ToHtml())
                );
        }

        return
        [
            page.Section("How the microgrids came to agree", charts.Residuals()).ToFile(),
            tables.Loads(result.Strategies.Keys).ToCsv("pickup-order.csv"),
            .. geoJson,
            tables.Strategies().ToCsv("strategies.csv"),
            tables.Steps().ToCsv("steps.csv"),
            tables.Dispatch().ToCsv("dispatch.csv"),
            tables.Controls().ToCsv("controls.csv"),
            tables.Admm().ToCsv("admm.csv"),
        ];
    }
}
