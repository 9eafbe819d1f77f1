using Stormline.Reports.Pages;
using Stormline.Studies.Restoration;
using Stormline.Studies.Running;

namespace Stormline.Reports.Restoration;

/// <summary>The page and tables of a restoration study.</summary>
internal static class RestorationReport
{
    public static IReadOnlyList<OutputFile> Render(RestorationResult result)
    {
        var words = new RestorationWords(result);
        var (tables, charts) = (new RestorationTables(result), new RestorationCharts(result));
        var page = new ReportPage(result, result.Request.Name ?? "Loads to carry through an outage", words.Decision())
            .KeyFigures(words.KeyFigures())
            .Section(
                "Which loads are on when",
                Blocks.Paragraph(Words.Sentences(words.Rules, words.ShownDay)),
                charts.Loads()
            )
            .Section("Dispatch", charts.Dispatch(), tables.Steps().ToHtml())
            .Section("The forecast as observations arrive", charts.Fans())
            .Section(
                result.Days.Count > 0 ? "Policies side by side" : "What was delivered",
                Blocks.Paragraph(words.Policies),
                tables.Policies().ToHtml(),
                charts.Days()
            )
            .Section(
                "Promised and observed risk",
                charts.Risk(),
                Blocks.Folded("The mixtures that were tried on held-out training days", tables.Candidates().ToHtml())
            );
        return
        [
            page.ToFile(),
            tables.Policies().ToCsv("policies.csv"),
            tables.Steps().ToCsv("steps.csv"),
            tables.Loads().ToCsv("loads.csv"),
        ];
    }
}
