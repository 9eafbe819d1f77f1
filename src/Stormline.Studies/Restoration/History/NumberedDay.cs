using Stormline.Inputs;
using static System.FormattableString;

namespace Stormline.Studies.Restoration.History;

/// <summary>Turns the numbers of hours or periods, which count through each day, into times of day.</summary>
internal sealed class NumberedDay
{
    private const int Hours = 24;

    private static readonly double[] UsualCounts = [1, 2, 3, 4, 6, 8, 12, 24, 48, 72, 96, 144, 288, 720, 1_440];
    private static readonly TimeSpan ClocksChange = TimeSpan.FromHours(2);

    private readonly double[] numbers;
    private readonly DateTimeOffset[] dates;
    private readonly Dictionary<DateTimeOffset, double> lastOfDate;
    private readonly DateTimeOffset lastDate;
    private readonly double perDay;
    private readonly bool isKnown;

    /// <param name="numbers">Of each row, as are the <paramref name="dates"/>.</param>
    /// <param name="namesEnds">Whether the column is one of hours ending, which count from 1.</param>
    public NumberedDay(double[] numbers, DateTimeOffset[] dates, bool isHours, bool namesEnds, int? periodsPerDay)
    {
        (this.numbers, this.dates, lastDate) = (numbers, dates, dates.Max());
        lastOfDate = dates
            .Zip(numbers)
            .GroupBy(row => row.First, row => row.Second)
            .ToDictionary(same => same.Key, same => same.Max());
        var usualLast = lastOfDate.Values.CountBy(last => last).MaxBy(last => (last.Value, last.Key)).Key;

        // Hours that stop short of 24, as in a table of daylight only, are those of the clock.
        var isClock = isHours && !namesEnds && (usualLast < Hours || !numbers.All(double.IsInteger));
        First = isClock || numbers.Contains(0) ? 0 : 1;
        perDay = isHours && usualLast <= Hours ? Hours : periodsPerDay ?? usualLast - First + 1;
        isKnown = periodsPerDay is not null || UsualCounts.Contains(perDay);
    }

    /// <summary>The number of the interval that begins at midnight.</summary>
    public int First { get; }

    public void Check(Table table, string column)
    {
        if (!isKnown)
        {
            throw new InputException(
                table.Place,
                Invariant($"The column '{column}' counts to {perDay + First - 1:0.##} on most days, which is no usual ")
                    + "division of a day. It must begin anew each day. If some are left out, set history.periodsPerDay."
            );
        }

        var last = First - 1 + Math.Floor(perDay * (Hours + 1) / Hours);
        if (Array.FindIndex(numbers, number => number < First || number > last) is var row and >= 0)
        {
            throw new InputException(
                table.Rows[row].Place,
                Invariant($"{numbers[row]} in the column '{column}' is not within a day of {perDay} periods.")
            );
        }
    }

    public TimeSpan StartOf(int row)
    {
        var elapsed = TimeSpan.FromSeconds(Math.Round((numbers[row] - First) * TimeSpan.SecondsPerDay / perDay));

        // Periods count on through a change of the clocks, which makes a Sunday an hour longer or shorter.
        var date = dates[row];
        var extraHours = ((lastOfDate[date] - First + 1) * Hours / perDay) - Hours;
        var clocksChanged = First == 1 && Math.Abs(extraHours) == 1 && date.DayOfWeek == DayOfWeek.Sunday;
        return clocksChanged && date < lastDate && elapsed >= ClocksChange
            ? elapsed - TimeSpan.FromHours(extraHours)
            : elapsed;
    }
}
