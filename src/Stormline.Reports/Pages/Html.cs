using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Stormline.Reports.Pages;

/// <summary>
/// Markup that is safe to put in a page. Text gets in only through a hole of <see cref="Of"/>, which escapes it.
/// </summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    public static Html Of(Template template) => new(template.ToString());

    /// <summary>For markup that holds no user's text, or that an XML writer has escaped.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => markup;

    /// <summary>
    /// Keeps the literal parts of an interpolated string as markup, and writes its holes as text in any locale.
    /// </summary>
    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted(Html html) => text.Append(html.markup);

        public void AppendFormatted(IEnumerable<Html> parts) => text.AppendJoin("", parts);

        public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

        public void AppendFormatted(double value, string? format = null) =>
            text.Append(value.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => text.ToString();
    }
}
