using System.Globalization;
using Stormline.Inputs;

namespace Stormline.Studies.Restoration.History;

/// <summary>The time of each row of a history, as it is written: in one column, or in several.</summary>
/// <param name="EndIntervals">Whether each time is the end of its row's interval.</param>
internal sealed record WrittenTimes(
    IReadOnlyList<DateTimeOffset> Times,
    bool EndIntervals,
    IReadOnlyList<string> Warnings
)
{
    private const int CommonYear = 2001;
    private const int LeapYear = 2000;
    private const int MostPeriodsInAnHour = 12;

    /// <param name="errors">Those found so far. They are thrown together with any that are found here.</param>
    public static WrittenTimes Of(Table table, TimeColumns columns, HistoryOptions options, InputErrors errors)
    {
        T[] Each<T>(Func<TableRow, T> read)
        {
            var values = new T[table.Rows.Count];
            foreach (var (index, row) in table.Rows.Index())
            {
                errors.Try(void () => values[index] = read(row));
            }

            errors.ThrowIfAny();
            return values;
        }

        var lacksYear = columns is { Stamp: null, Year: null };
        var anyYear = lacksYear && table.Rows.Any(row => IsLeapDay(row, columns)) ? LeapYear : CommonYear;
        var dates = Each(row =>
            columns.Stamp is { } stamp ? row.Time(stamp) : new(columns.DateOf(row, anyYear), TimeSpan.Zero)
        );
        var written = new WrittenTimes(
            dates,
            options.TimesEndIntervals,
            lacksYear ? [$"The history has no column of years, so its days are dated {anyYear}."] : []
        );
        if ((columns.Hour ?? columns.Period) is not { } counted || dates.Any(date => date.TimeOfDay != TimeSpan.Zero))
        {
            return written;
        }

        if (table.Rows.Any(row => IsClock(row.Text(counted))))
        {
            return written with
            {
                Times = [.. dates.Zip(Each(row => TimeOfDay(row, counted)), (date, time) => date + time)],
                EndIntervals = options.TimesEndIntervals || columns.NamesEnds,
            };
        }

        // Beside an hour, a period counts either through the hour or through the day.
        var periods = columns is { Hour: not null, Minute: null, Period: { } period }
            ? Each(row => row.Number(period))
            : [];
        var lastPeriod = periods.DefaultIfEmpty().Max();
        counted = lastPeriod > MostPeriodsInAnHour ? columns.Period! : counted;
        var day = new NumberedDay(
            Each(row => row.Number(counted)),
            dates,
            isHours: counted == columns.Hour,
            columns.NamesEnds,
            options.PeriodsPerDay
        );
        day.Check(table, counted);

        var firstPeriod = periods.Contains(0) ? 0 : 1;
        double[] minutes =
            counted != columns.Hour ? new double[dates.Length]
            : columns.Minute is { } minute ? Each(row => (double)TimeColumns.Whole(row, minute, 0, 60))
            : lastPeriod > 0 ? [.. periods.Select(part => (part - firstPeriod) * 60 / (lastPeriod - firstPeriod + 1))]
            : new double[dates.Length];
        return written with
        {
            Times = [.. dates.Select((date, row) => (date + day.StartOf(row)).AddMinutes(minutes[row]))],

            // What counts from 1 names a whole interval, and not one of its ends.
            EndIntervals = minutes.Contains(60) || (options.TimesEndIntervals && day.First == 0),
        };
    }

    private static bool IsLeapDay(TableRow row, TimeColumns columns)
    {
        bool IsDateIn(int year) => new InputErrors().Try(void () => columns.DateOf(row, year));
        var day = NumberText.AsName(row.Text(columns.Name));
        return day is "29" or "366" && IsDateIn(LeapYear) && !IsDateIn(CommonYear);
    }

    private static bool IsClock(string text) => text.Contains(':') || text is [.., 'M' or 'm'];

    private static TimeSpan TimeOfDay(TableRow row, string column) =>
        row.Text(column) switch
        {
            "" => TimeSpan.Zero,
            "24:00" or "24:00:00" => TimeSpan.FromDays(1),
            var text when TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out var time) => time.ToTimeSpan(),
            var text => throw new InputException(
                row.Place,
                $"'{Excerpt.Of(text)}' is not a time of day. Write it as 13:00."
            ),
        };
}
