using Stormline.Reports.Charts;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Running;

namespace Stormline.Reports.Preparedness;

/// <summary>The page and tables of a preparedness study.</summary>
internal static class PreparednessReport
{
    public static Scale Cost { get; } = new("Cost of staging and loss", Words.ShortMoney);

    public static IReadOnlyList<OutputFile> Render(PreparednessResult result)
    {
        var words = new PreparednessWords(result);
        var tables = new PreparednessTables(result);
        var charts = new PreparednessCharts(result);
        var acCheck = new AcCheck(result.AcCheck, result.Request.Voltage);
        var page = new ReportPage(result, result.Request.Name ?? "Staging order", words.Decision(acCheck))
            .KeyFigures(words.KeyFigures())
            .Section("The staging order", tables.Order().ToHtml(), StagingMap.Of(result))
            .Section("The storm", TrackChart.Of(result))
            .Section(
                "What could be lost",
                charts.LossSpread(),
                charts.LoadServed(),
                Blocks.Folded("Every scenario", tables.Scenarios().ToHtml())
            )
            .Section(
                "The worst storm",
                Blocks.Paragraph(words.WorstStorm),
                CrewChart.Of(result),
                Blocks.Folded("Every repair", tables.Repairs().ToHtml()),
                Blocks.Folded("Every switch operation", tables.Switching().ToHtml())
            )
            .Section("The price of caution", Blocks.Paragraph(words.Comparison), tables.Comparison().ToHtml())
            .Section("AC power flow check", acCheck.ToHtml("a linear three-phase flow"))
            .Section("Convergence", Proof.Convergence(result.Iterations, Cost));
        return
        [
            page.ToFile(),
            tables.Order().ToCsv("plan.csv"),
            .. tables.Order().ToGeoJson(result.Feeder, line => line.Bus is { } bus ? [bus] : []),
            tables.Scenarios().ToCsv("scenarios.csv"),
            tables.LoadServed().ToCsv("load-served.csv"),
            tables.Repairs().ToCsv("repairs.csv"),
            tables.Switching().ToCsv("switching.csv"),
            .. result.Comparison.Count > 0 ? new[] { tables.Comparison().ToCsv("comparison.csv") } : [],
            Proof.Iterations(result.Iterations).ToCsv("iterations.csv"),
        ];
    }
}
