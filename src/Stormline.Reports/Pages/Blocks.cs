namespace Stormline.Reports.Pages;

/// <summary>A number that a reader should take away.</summary>
internal sealed record KeyFigure(string Label, string Value, string Note = "");

/// <summary>The plain parts of a page.</summary>
internal static class Blocks
{
    public static Html Paragraph(string text) => text.Length == 0 ? Html.Empty : Html.Of($"<p>{text}</p>\n");

    public static Html Note(string text) => Html.Of($"<p class=\"note\">{text}</p>\n");

    public static Html Subheading(string text) => Html.Of($"<h3>{text}</h3>\n");

    public static Html Bullets(IEnumerable<string> items) =>
        Html.Of($"<ul>{items.Select(item => Html.Of($"<li>{item}</li>"))}</ul>\n");

    /// <summary>Detail that opens on a click. Nothing when there is none.</summary>
    public static Html Folded(string summary, Html detail) =>
        detail == Html.Empty ? detail : Html.Of($"<details><summary>{summary}</summary>{detail}</details>\n");

    /// <summary>Small figures, two to a row.</summary>
    public static Html SideBySide(IEnumerable<Html> figures) => Html.Of($"<div class=\"pairs\">{figures}</div>\n");

    /// <summary>A drawing under its title and legend.</summary>
    public static Html Figure(string title, IEnumerable<Html> legend, Html drawing) =>
        Html.Of($"<figure><figcaption>{title}</figcaption>{Legend(legend)}{drawing}</figure>\n");

    public static Html Legend(IEnumerable<Html> entries) => Html.Of($"<div class=\"legend\">{entries}</div>");

    /// <param name="sample">SVG, drawn around the origin.</param>
    public static Html LegendEntry(string name, Html sample) =>
        Html.Of($"<span><svg viewBox=\"-14 -9 28 18\" aria-hidden=\"true\">{sample}</svg>{name}</span>");
}
