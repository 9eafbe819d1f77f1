using Stormline.Reports.Charts;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Design;
using Stormline.Studies.Running;

namespace Stormline.Reports.Design;

/// <summary>The page and tables of a design study.</summary>
internal static class DesignReport
{
    public static Scale Cost { get; } = new("Cost a year", Words.ShortMoney);

    public static IReadOnlyList<OutputFile> Render(DesignResult result)
    {
        var words = new DesignWords(result);
        var maps = new DesignMaps(result);
        var charts = new DesignCharts(result);
        var tables = new DesignTables(result);
        var acCheck = new AcCheck(result.AcCheck, result.Request.Voltage);
        var lines = result.Feeder.LinesByName();
        var page = new ReportPage(result, result.Request.Name ?? "Hurricane investment plan", words.Decision(acCheck))
            .KeyFigures(words.KeyFigures())
            .Section(
                "The plan",
                tables.PurchasesByKind().ToHtml(),
                maps.Plan(),
                Blocks.Folded("Every item", tables.Purchases().ToHtml())
            )
            .Section(
                "What it saves",
                Blocks.Paragraph(words.Objective),
                tables.YearlyCosts().ToHtml(),
                charts.LoadServed(),
                charts.CostByScenario()
            )
            .Section("The worst storm", Blocks.Paragraph(words.WorstStorm), maps.WorstStorm())
            .Section(
                "Storms it was not planned for",
                Blocks.Paragraph(words.Overfit),
                tables.OutOfSample().ToHtml(),
                Blocks.Paragraph(words.Replication)
            )
            .Section("AC power flow check", acCheck.ToHtml("a linear, balanced flow"))
            .Section("Convergence", Proof.Convergence(result.Iterations, Cost));
        return
        [
            page.ToFile(),
            tables.Purchases().ToCsv("plan.csv"),
            .. tables
                .Purchases()
                .ToGeoJson(result.Feeder, item => item.Bus is { } bus ? [bus] : lines[item.Line!].Ends()),
            tables.YearlyCosts().ToCsv("costs.csv"),
            tables.Scenarios().ToCsv("scenarios.csv"),
            tables.LoadServed().ToCsv("load-served.csv"),
            Proof.Iterations(result.Iterations).ToCsv("iterations.csv"),
        ];
    }
}
