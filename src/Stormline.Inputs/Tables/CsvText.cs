using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Stormline.Inputs;

/// <summary>Writes tables that read the same in every locale, and in which a user's text is never a formula.</summary>
internal static class CsvText
{
    public static string Write(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        using var csv = new CsvWriter(
            text,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                NewLine = "\n",

                // A spreadsheet in another locale splits at semicolons, which would start a new cell inside the text.
                ShouldQuote = cell => cell.Field?.Any(c => c is ',' or ';' or '"' || char.IsControl(c)) == true,
            }
        );
        foreach (var row in rows.Prepend(header))
        {
            foreach (var value in row)
            {
                csv.WriteField(Format(value));
            }

            csv.NextRecord();
        }

        csv.Flush();
        return text.ToString();
    }

    /// <summary>Takes off what keeps a cell as text in a spreadsheet: a leading apostrophe, or <c>="..."</c>.</summary>
    internal static string Unguard(string cell) =>
        cell switch
        {
            ['\'', ..] when LooksLikeFormula(cell) => cell[1..],
            ['=', '"', .. var inner, '"'] => inner,
            _ => cell,
        };

    private static string Format(object? value) =>
        value switch
        {
            null => "",
            bool flag => flag ? "true" : "false",
            DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
            DateTimeOffset time => time.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ => Guard(value.ToString() ?? ""),
        };

    private static string Guard(string text) => LooksLikeFormula(text) ? "'" + text : text;

    // Apostrophes are looked past, so that text which already starts with one comes back unchanged too.
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart("' \t\r\n") is ['=' or '+' or '-' or '@', ..];
}
