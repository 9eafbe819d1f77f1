namespace Stormline.Reports.Pages;

/// <summary>Legends are part of the page and not of a drawing, so that long names wrap.</summary>
internal static class Legend
{
    public static Html Of(IEnumerable<Html> entries) => Html.Of($"<div class=\"legend\">{entries}</div>");

    /// <param name="sample">SVG, drawn around the origin.</param>
    public static Html Entry(string name, Html sample) =>
        Html.Of($"<span><svg viewBox=\"-14 -9 28 18\" aria-hidden=\"true\">{sample}</svg>{name}</span>");

    public static Html Patch(string name, string colour) =>
        Entry(name, Html.Of($"<rect x=\"-8\" y=\"-6\" width=\"16\" height=\"12\" fill=\"{colour}\"/>"));

    public static Html Dot(string name, string colour) => Entry(name, Html.Of($"<circle r=\"4\" fill=\"{colour}\"/>"));

    public static Html Line(string name, string colour, double width, params IEnumerable<double> dashes) =>
        Entry(
            name,
            Html.Of(
                $"<path d=\"M-14 0H14\" stroke=\"{colour}\" stroke-width=\"{width}\" "
                    + $"stroke-dasharray=\"{dashes.Select(length => Html.Of($"{length} "))}\"/>"
            )
        );
}
