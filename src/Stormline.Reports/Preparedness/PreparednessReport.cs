using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Running;

namespace Stormline.Reports.Preparedness;

/// <summary>The page and tables of a preparedness study.</summary>
internal static class PreparednessReport
{
    public static IReadOnlyList<OutputFile> Render(PreparednessResult result)
    {
        var words = new PreparednessWords(result);
        var tables = new PreparednessTables(result);
        var charts = new PreparednessCharts(result);
        var page = new ReportPage(result, result.Request.Name ?? "Staging order")
            .Decision(words.Headline, words.Saving, Proof.Sentence(result, Words.Money), words.FreshStorms)
            .KeyFigures(words.KeyFigures())
            .Section("The staging order", tables.Order().ToHtml(), StagingMap.Of(result))
            .Section("The storm", TrackMap.Of(result))
            .Section(
                "What could be lost",
                charts.LossSpread(),
                charts.LoadServed(),
                Blocks.Folded("Every scenario", tables.Scenarios().ToHtml()))
            .Section(
                "The worst storm",
                Blocks.Paragraph(words.WorstStorm),
                CrewChart.Of(result),
                Blocks.Folded("Every repair", tables.Repairs().ToHtml()),
                Blocks.Folded("Every switch operation", tables.Switching().ToHtml()))
            .Section("The price of caution", Blocks.Paragraph(words.Comparison), tables.Comparison().ToHtml())
            .Section("AC power flow check", Blocks.Paragraph(words.AcCheck), AcTable.Of(result.AcCheck))
            .Section("Convergence", Proof.Convergence(result.Iterations, new Scale("Dollars", Words.ShortMoney)));
        return
        [
            page.ToFile(),
            tables.Order().ToCsv("plan.csv"),
            tables.Scenarios().ToCsv("scenarios.csv"),
            tables.LoadServed().ToCsv("load-served.csv"),
            tables.Repairs().ToCsv("repairs.csv"),
            tables.Switching().ToCsv("switching.csv"),
            .. result.Comparison.Count > 0 ? [tables.Comparison().ToCsv("comparison.csv")] : Array.Empty<OutputFile>(),
            Proof.Iterations(result.Iterations).ToCsv("iterations.csv"),
        ];
    }
}
