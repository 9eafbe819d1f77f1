namespace Stormline.Reports.Pages;

/// <summary>What every report opens with, in plain words. A part that is empty is left out.</summary>
/// <param name="Headline">What to do.</param>
internal sealed record Decision(string Headline)
{
    public string Cost { get; init; } = "";

    public string Benefit { get; init; } = "";

    public string Certainty { get; init; } = "";

    /// <summary>What could make the decision wrong.</summary>
    public string Caution { get; init; } = "";

    public Html ToHtml()
    {
        (string Label, string Text, string Style)[] parts =
        [
            ("Cost", Cost, "reason"),
            ("Benefit", Benefit, "reason"),
            ("How sure", Certainty, "reason"),
            ("Take care", Caution, "caution"),
        ];
        var rows = parts
            .Where(part => part.Text.Length > 0)
            .Select(part => Html.Of($"<dt class=\"{part.Style}\">{part.Label}</dt><dd>{part.Text}</dd>"));
        return Html.Of($"<div class=\"decision\"><p class=\"headline\">{Headline}</p><dl>{rows}</dl></div>\n");
    }
}
