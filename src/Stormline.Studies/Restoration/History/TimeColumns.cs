using System.Globalization;
using Stormline.Inputs;

namespace Stormline.Studies.Restoration.History;

/// <summary>Which columns of a history say when a row is. Each is null where the table has none.</summary>
/// <param name="Stamp">Dates, with or without their time of day. Without it, the date is in parts.</param>
/// <param name="Hour">A time of day, or the number of an hour.</param>
internal sealed record TimeColumns(
    string? Stamp,
    string? Year,
    string? Month,
    string? Day,
    string? DayOfYear,
    string? Hour,
    string? Minute,
    string? Period
)
{
    private const int RowsSampled = 20;

    /// <summary>The one that a message names.</summary>
    public string Name => Stamp ?? Day ?? DayOfYear!;

    /// <param name="named">What the request names. One part of a date or time stands for them all.</param>
    /// <param name="outputs">The columns of the units.</param>
    public static TimeColumns Of(Table table, string? named, IReadOnlyList<string> outputs)
    {
        var columns = table.Columns.ExceptBy(outputs.Select(Header.Key), Header.Key).ToList();
        string? Find(params string[] names) =>
            names.SelectMany(name => columns.Where(column => Word(column) == name)).FirstOrDefault();
        string? Ending(string word) => columns.Find(column => Word(column).EndsWith(word, StringComparison.Ordinal));
        bool HoldsDates(string column) =>
            table
                .Rows.Take(RowsSampled)
                .All(row => TimeText.Parse(NumberText.AsName(row.Text(column)), DateOrder.DayFirst, out _) is not null);

        var parts = new TimeColumns(
            null,
            Find("YEAR", "YR", "YYYY"),
            Find("MONTH", "MON", "MO", "MM"),
            Find("DAY", "DY", "DD", "DAYOFMONTH"),
            Find("DAYOFYEAR", "DOY"),
            Find("TIME", "TIMEOFDAY", "HOUR", "HOURS", "HR", "HH", "HOURBEGINNING", "HOURENDING", "HE", "HOUROFDAY")
                ?? Ending("HOUR"),
            Find("MINUTE", "MINUTES", "MIN", "MI"),
            Find("PERIOD", "INTERVAL") ?? Ending("PERIOD") ?? Ending("INTERVAL")
        );
        if (named is not null && (HoldsDates(named) || !parts.Includes(named)))
        {
            return parts with { Stamp = named };
        }

        List<string> usual = [.. ((string[])["timestamp", "datetime", "date"]).Where(table.Has)];
        List<string> likely = [.. new[] { Find("TIME"), table.Columns[0], Ending("DATE") }.OfType<string>()];
        var hasParts = (parts.Month is not null && parts.Day is not null) || parts.DayOfYear is not null;

        // Beside the parts of a date, a number such as a site's is no spreadsheet's day.
        likely.RemoveAll(column => hasParts && NumberText.IsNumber(table.Rows[0].Text(column)));
        return parts with
        {
            Stamp = (usual.Count > 0 ? usual : likely).Find(HoldsDates)
                ?? (hasParts ? null : usual.Concat(likely).First()),
        };
    }

    /// <summary>Whether the hour's column says that its times end their intervals.</summary>
    public bool NamesEnds => Hour is not null && Word(Hour) is "HOURENDING" or "HE";

    /// <summary>The date from its parts.</summary>
    /// <param name="anyYear">For a table that has no year.</param>
    public DateTime DateOf(TableRow row, int anyYear)
    {
        var year = Year is null ? anyYear : Whole(row, Year, 0, 9_998);
        year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year);
        if (Month is null || Day is null)
        {
            var days = DateTime.IsLeapYear(year) ? 366 : 365;
            return new DateTime(year, 1, 1).AddDays(Whole(row, DayOfYear!, 1, days) - 1);
        }

        var english = CultureInfo.InvariantCulture;
        var month = DateTime.TryParseExact(row.Text(Month), ["MMM", "MMMM"], english, default, out var named)
            ? named.Month
            : Whole(row, Month, 1, 12);
        return new DateTime(year, month, Whole(row, Day, 1, DateTime.DaysInMonth(year, month)));
    }

    public static int Whole(TableRow row, string column, int least, int most) =>
        row.Number(column) is var number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw new InputException(
                row.Place,
                $"'{Excerpt.Of(row.Text(column))}' in the column '{column}' must be a whole number "
                    + $"from {least} to {most}."
            );

    // A name without its unit or zone, as in "Hour (LST)".
    private static string Word(string column) => Header.Key(column.Split('(', '[')[0]);

    private bool Includes(string column) =>
        new[] { Year, Month, Day, DayOfYear, Hour, Minute, Period }
            .OfType<string>()
            .Any(part => Header.Key(part) == Header.Key(column));
}
