using System.Globalization;

namespace Stormline.Reports.Pages;

/// <summary>Numbers and lists as a reader wants them, the same in every locale.</summary>
internal static class Words
{
    public const string Missing = "–";

    /// <summary>Whole from 100 up, and about three figures below that.</summary>
    public static string Number(double value) =>
        Math.Abs(value) switch
        {
            >= 100 => Write(value, "#,0"),
            >= 10 => Write(value, "0.#"),
            >= 0.1 => Write(value, "0.##"),
            _ => Write(value, "0.####"),
        };

    public static string Money(double dollars) => Signed(Math.Round(dollars), "$" + Write(Math.Abs(dollars), "#,0"));

    /// <summary>For an axis: 1.5M, 250k.</summary>
    public static string Short(double value) =>
        Math.Abs(value) switch
        {
            >= 1e9 => Write(value / 1e9, "#,0.###") + "B",
            >= 1e6 => Write(value / 1e6, "0.###") + "M",
            >= 1e3 => Write(value / 1e3, "0.###") + "k",
            _ => Write(value, "#,0.####"),
        };

    public static string ShortMoney(double dollars) => Signed(dollars, "$" + Short(Math.Abs(dollars)));

    /// <summary>A share that is not quite none or all is never rounded to either.</summary>
    public static string Percent(double share) =>
        Math.Abs(share) switch
        {
            > 1e-9 and < 0.0001 => "under 0.01%",
            > 0.9999 and < 1 - 1e-9 => "over 99.99%",
            < 0.01 or (> 0.99 and < 1) => Write(share, "0.##%"),
            < 2 => Write(share, "0.#%"),
            _ => Write(share, "#,0%"),
        };

    public static string PerUnit(double pu) => Write(pu, "0.000") + " p.u.";

    public static string OrMissing(double? value, Func<double, string> show) =>
        value is { } known ? show(known) : Missing;

    /// <summary>"$5 less", "$5 more".</summary>
    public static string Change(double change, Func<double, string> show) =>
        $"{show(Math.Abs(change))} {(change > 0 ? "more" : "less")}";

    /// <summary>Those that are not empty, as one paragraph.</summary>
    public static string Sentences(params IEnumerable<string> sentences) =>
        string.Join(' ', sentences.Where(sentence => sentence.Length > 0));

    /// <summary>"1 switch", "3 switches".</summary>
    public static string Count(int count, string one, string? many = null) =>
        $"{Number(count)} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>"a, b and c", ending in "and 7 more" when there are too many.</summary>
    public static string List(IEnumerable<string> items, int most = 12) =>
        items.ToArray() switch
        {
            [] => "none",
            [var only] => only,
            var all when all.Length > most => $"{string.Join(", ", all[..most])} and {Number(all.Length - most)} more",
            var all => $"{string.Join(", ", all[..^1])} and {all[^1]}",
        };

    public static string Capitalized(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private static string Signed(double value, string size) => value < 0 ? "-" + size : size;

    private static string Write(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture) is var text and not ("-0" or "-0%")
            ? text
            : 0.ToString(format, CultureInfo.InvariantCulture);
}
