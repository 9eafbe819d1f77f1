using System.Globalization;
using System.Text.RegularExpressions;

namespace Stormline.Inputs;

/// <summary>The orders of day and month that a set of dates was seen to use.</summary>
[Flags]
internal enum DateOrder
{
    Unknown = 0,
    DayFirst = 1,
    MonthFirst = 2,
}

/// <summary>Reads dates and times in their common spellings, and never guesses between day and month.</summary>
internal static partial class TimeText
{
    private const int Months = 12;

    /// <summary>The orders used by those dates that can be read in only one way.</summary>
    public static DateOrder OrderOf(IEnumerable<string> texts) =>
        texts
            .Select(text => YearLast().Match(text))
            .Where(date => date.Success)
            .Aggregate(DateOrder.Unknown, (orders, date) => orders | OwnOrder(date));

    /// <param name="order">What the neighbouring dates use.</param>
    /// <param name="problem">Why there is no time, as the end of a sentence about the text.</param>
    public static DateTimeOffset? Parse(string text, DateOrder order, out string problem)
    {
        problem = "is not a date. Write it as 2024-01-31 13:00";
        if (YearLast().Match(text) is not { Success: true } date)
        {
            return SpreadsheetDay(text)
                ?? (YearFirstOrNamedMonth().IsMatch(text) ? Unambiguous(Compact().Replace(text, "$1-$2-$3")) : null);
        }

        var (first, second) = (Part(date, "first"), Part(date, "second"));
        order = OwnOrder(date) is var own and not DateOrder.Unknown ? own : order;
        if (first != second && order is not (DateOrder.DayFirst or DateOrder.MonthFirst))
        {
            problem = "is ambiguous: the day or the month may come first. Write it as 2024-01-31 13:00";
            return null;
        }

        var (day, month) = order == DateOrder.DayFirst ? (first, second) : (second, first);
        var year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Part(date, "year"));
        return Unambiguous($"{year:0000}-{month:00}-{day:00}{text[date.Length..]}");
    }

    // Dates with dots put the day first wherever they are used.
    private static DateOrder OwnOrder(Match date) =>
        Part(date, "second") > Months ? DateOrder.MonthFirst
        : Part(date, "first") > Months || date.Value.Contains('.') ? DateOrder.DayFirst
        : DateOrder.Unknown;

    private static int Part(Match date, string name) =>
        int.Parse(date.Groups[name].ValueSpan, CultureInfo.InvariantCulture);

    private static DateTimeOffset? Unambiguous(string text)
    {
        var endOfDay = EndOfDay().IsMatch(text);
        var plain = EndOfDay().Replace(text, "00:00").Replace(" UTC", "Z", StringComparison.OrdinalIgnoreCase);
        plain = CompactClock()
            .Replace(plain, clock => $"T{clock.Groups[1]}:{clock.Groups[2]}:{clock.Groups[3].Value.PadLeft(2, '0')}");
        return
            DateTimeOffset.TryParse(plain, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            && time.Year < 9999
            ? time.AddDays(endOfDay ? 1 : 0)
            : null;
    }

    // A spreadsheet that has lost its date format shows days since 1899. This range is 1954 to 2119.
    private static DateTimeOffset? SpreadsheetDay(string text) =>
        NumberText.Parse(text, DecimalMark.Unknown, out _) is { } days and > 20_000 and < 80_000
            ? new DateTimeOffset(1899, 12, 30, 0, 0, 0, TimeSpan.Zero).AddMinutes(
                Math.Round(days * TimeSpan.MinutesPerDay)
            )
            : null;

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})[/.-](?<second>[0-9]{1,2})[/.-](?<year>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();

    [GeneratedRegex(
        @"^[0-9]{4}([/.-][0-9]{1,2}[/.-][0-9]|[0-9]{4})"
            + @"|^[0-9]{1,2}[ -][A-Za-z]{3,9}[ ,-]+[0-9]{2}"
            + @"|[A-Za-z]{3}\.? [0-9]{1,2},? [0-9]{4}"
    )]
    private static partial Regex YearFirstOrNamedMonth();

    [GeneratedRegex("^([0-9]{4})([0-9]{2})([0-9]{2})")]
    private static partial Regex Compact();

    [GeneratedRegex("(?<=^[0-9]{4}-[0-9]{2}-[0-9]{2})[T ]?([0-9]{2})([0-9]{2})([0-9]{2})?")]
    private static partial Regex CompactClock();

    [GeneratedRegex("(?<=[ T])24:00")]
    private static partial Regex EndOfDay();
}
