namespace Stormline.Reports.Pages;

/// <summary>A number that a reader should take away.</summary>
internal sealed record KeyFigure(string Label, string Value, string Note = "");

/// <summary>The plain parts of a page.</summary>
internal static class Blocks
{
    public static Html Paragraph(string text) => text.Length == 0 ? Html.Empty : Html.Of($"<p>{text}</p>\n");

    public static Html Note(string text) => Html.Of($"<p class=\"note\">{text}</p>\n");

    public static Html Bullets(IEnumerable<string> items) =>
        Html.Of($"<ul>{items.Select(item => Html.Of($"<li>{item}</li>"))}</ul>\n");

    /// <summary>Detail that opens on a click. Nothing when there is none.</summary>
    public static Html Folded(string summary, Html detail) =>
        detail == Html.Empty ? detail : Html.Of($"<details><summary>{summary}</summary>{detail}</details>\n");

    /// <summary>Small figures, two to a row.</summary>
    public static Html SideBySide(IEnumerable<Html> figures) => Html.Of($"<div class=\"pairs\">{figures}</div>\n");

    /// <summary>A drawing under its title and the entries of its <see cref="Legend"/>.</summary>
    public static Html Figure(string title, IEnumerable<Html> legend, Html drawing) =>
        Html.Of($"<figure><figcaption>{title}</figcaption>{Legend.Of(legend)}{drawing}</figure>\n");

    /// <summary>An SVG that fills the width, and scrolls sideways on a phone rather than shrink its labels.</summary>
    public static Html Drawing(string title, double width, double height, Html content) =>
        Html.Of(
            $"<div class=\"viewport\"><svg class=\"drawing\" viewBox=\"0 0 {width:0} {height:0}\" role=\"img\" "
                + $"aria-label=\"{title}\">{content}</svg></div>"
        );
}
