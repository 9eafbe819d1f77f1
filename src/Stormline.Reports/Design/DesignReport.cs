using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Design;
using Stormline.Studies.Running;

namespace Stormline.Reports.Design;

/// <summary>The page and tables of a design study.</summary>
internal static class DesignReport
{
    public static IReadOnlyList<OutputFile> Render(DesignResult result)
    {
        var words = new DesignWords(result);
        var maps = new DesignMaps(result);
        var charts = new DesignCharts(result);
        var tables = new DesignTables(result);
        var page = new ReportPage(result, result.Request.Name ?? "Hurricane investment plan")
            .Decision(
                words.Headline,
                words.Saving,
                Proof.Sentence(result, DesignWords.PerYear),
                words.FreshStorms,
                words.AcAlarm)
            .KeyFigures(words.KeyFigures())
            .Section(
                "The plan",
                maps.Plan(),
                tables.PurchasesByKind().ToHtml(),
                Blocks.Folded("Every item", tables.Purchases().ToHtml()))
            .Section(
                "What it saves",
                Blocks.Paragraph(words.Objective),
                tables.YearlyCosts().ToHtml(),
                charts.LoadServed(),
                charts.CostByScenario())
            .Section("The worst storm", Blocks.Paragraph(words.WorstStorm), maps.WorstStorm())
            .Section(
                "Storms it was not planned for",
                Blocks.Paragraph(words.Overfit),
                tables.OutOfSample().ToHtml(),
                Blocks.Paragraph(words.Replication))
            .Section("AC power flow check", Blocks.Paragraph(words.AcCheck), AcTable.Of(result.AcCheck))
            .Section("Convergence", Proof.Convergence(result.Iterations, new Scale("Dollars a year", Words.ShortMoney)));
        return
        [
            page.ToFile(),
            tables.Purchases().ToCsv("plan.csv"),
            tables.YearlyCosts().ToCsv("costs.csv"),
            tables.Scenarios().ToCsv("scenarios.csv"),
            tables.LoadServed().ToCsv("load-served.csv"),
            Proof.Iterations(result.Iterations).ToCsv("iterations.csv"),
        ];
    }
}
