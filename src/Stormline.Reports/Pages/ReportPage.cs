using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.Reports.Pages;

/// <summary>A page that works offline and has no script. The decision comes first, then the evidence.</summary>
/// <param name="title">The request's name, or what kind of study it is.</param>
internal sealed class ReportPage(StudyResult result, string title, Decision decision)
{
    private const int MostWarningsFirst = 3;

    private static readonly Html Style = ReadStyle();

    private readonly List<Html> opening =
    [
        (decision with { Headline = $"{Shortfalls.CutShort(result.CutShort)} {decision.Headline}".Trim() }).ToHtml(),
    ];
    private readonly List<Html> sections = [];

    public ReportPage KeyFigures(params IEnumerable<KeyFigure> figures)
    {
        var cards = figures.Select(figure =>
            Html.Of($"<div><dt>{figure.Label}</dt><dd>{figure.Value}</dd><dd class=\"note\">{figure.Note}</dd></div>")
        );
        opening.Add(Html.Of($"<dl class=\"figures\">{cards}</dl>\n"));
        return this;
    }

    /// <summary>A section with nothing in it is left out.</summary>
    public ReportPage Section(string heading, params IEnumerable<Html> blocks)
    {
        if (blocks.Where(block => block != Html.Empty).ToList() is { Count: > 0 } content)
        {
            sections.Add(Html.Of($"<section><h2>{heading}</h2>\n{content}</section>\n"));
        }

        return this;
    }

    public OutputFile ToFile() =>
        new(
            "report.html",
            Html.Of(
                    $"""
                    <!DOCTYPE html>
                    <html lang="en">
                    <head>
                    <meta charset="utf-8">
                    <meta name="viewport" content="width=device-width, initial-scale=1">
                    <link rel="icon" href="data:,">
                    <title>{title} - Stormline</title>
                    <style>{Style}</style>
                    </head>
                    <body>
                    <header><p class="kind">Stormline {result.Kind} study</p><h1>{title}</h1></header>
                    <main>
                    {opening}{FirstWarnings()}{sections}{Warnings()}</main>
                    <footer>Study {result.Id}. Every figure and setting is in result.json.</footer>
                    </body>
                    </html>

                    """
                )
                .ToString()
        );

    // A warning can void the decision, so the first ones stand beside it.
    private Html FirstWarnings()
    {
        var all = Html.Of($"<a href=\"#warnings\">all {Words.Count(result.Warnings.Count, "warning")}</a>");
        var more =
            result.Warnings.Count > MostWarningsFirst
                ? Html.Of($"<p>Read {all} before acting on this.</p>")
                : Html.Empty;
        return result.Warnings.Count == 0
            ? Html.Empty
            : Html.Of($"<div class=\"note\">{Blocks.Bullets(result.Warnings.Take(MostWarningsFirst))}{more}</div>\n");
    }

    private Html Warnings() =>
        result.Warnings.Count == 0
            ? Html.Empty
            : Html.Of($"<section id=\"warnings\"><h2>Warnings</h2>{Blocks.Bullets(result.Warnings)}</section>\n");

    private static Html ReadStyle()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }
}
