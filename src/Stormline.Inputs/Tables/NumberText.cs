using System.Globalization;
using System.Text.RegularExpressions;

namespace Stormline.Inputs;

/// <summary>The decimal marks that a set of numbers was seen to use.</summary>
[Flags]
internal enum DecimalMark
{
    Unknown = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>
/// Reads numbers with either decimal mark and with grouped thousands, and never guesses between the two.
/// </summary>
internal static partial class NumberText
{
    /// <summary>The marks used by those texts that can be read in only one way.</summary>
    public static DecimalMark MarkOf(IEnumerable<string> texts) =>
        texts.Aggregate(DecimalMark.Unknown, (marks, text) => marks
            | Readings(text) switch
            {
                (not null, null) => DecimalMark.Point,
                (null, not null) => DecimalMark.Comma,
                _ => DecimalMark.Unknown,
            });

    public static bool IsNumber(string text) => Readings(text) is not (null, null);

    /// <summary>A number that serves as a name, as it was before pandas or a spreadsheet made 7.0 of 7.</summary>
    public static string AsName(string text) => ZeroDecimals().Replace(text, "$1");

    /// <param name="mark">What the neighbouring numbers use. It decides whether 1,234 is 1.234 or 1234.</param>
    /// <param name="problem">Why there is no number, as the end of a sentence about the text.</param>
    public static double? Parse(string text, DecimalMark mark, out string problem)
    {
        var (withPoint, withComma) = Readings(text);
        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            problem = "is not a number";
            return withPoint ?? withComma;
        }

        problem = FormattableString.Invariant(
            $"is ambiguous: it may be {withPoint} or {withComma}. Remove a thousands separator, or add a decimal 0"
        );
        return mark switch
        {
            DecimalMark.Point => withPoint,
            DecimalMark.Comma => withComma,
            DecimalMark.Unknown when text.Contains('.') => withPoint,
            _ => null,
        };
    }

    private static (double? WithPoint, double? WithComma) Readings(string text)
    {
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var quick)
            && double.IsFinite(quick)
            && text.IndexOf('.') is var point
            && (point < 0 || point != text.Length - ".000".Length)
        )
        {
            return (quick, point < 0 ? quick : null);
        }

        var plain = text.Replace('\u2212', '-');
        var divisor = plain.EndsWith('%') ? 100 : 1;
        plain = divisor == 1 ? plain : plain[..^1].TrimEnd();
        var swapped = string.Concat(
            plain.Select(c =>
                c switch
                {
                    '.' => ',',
                    ',' => '.',
                    _ => c,
                }
            )
        );
        return (WithDecimalPoint(plain) / divisor, WithDecimalPoint(swapped) / divisor);
    }

    private static double? WithDecimalPoint(string text)
    {
        var digits = Grouped().IsMatch(text)
            ? string.Concat(text.Where(c => char.IsAsciiDigit(c) || c is '.' or '-'))
            : text;
        return
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([,'\u2019\s][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    // Three zeros may be a thousand.
    [GeneratedRegex("^([0-9]+)[.,](?!000$)0+$")]
    private static partial Regex ZeroDecimals();
}
