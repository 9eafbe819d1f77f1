using Stormline.Inputs;
using static System.FormattableString;

namespace Stormline.Studies.Restoration.History;

/// <summary>The columns of a history, on the study's clock.</summary>
/// <param name="Dates">The days that have a row, in order.</param>
/// <param name="Interval">The usual time between rows.</param>
internal sealed record HistoryFile(
    IReadOnlyDictionary<string, Series> Columns,
    IReadOnlyList<DateTime> Dates,
    TimeSpan Interval,
    IReadOnlyList<string> Warnings
)
{
    // What loggers write for "no reading".
    private static readonly double[] Placeholders = [-99, -999, -9_999, -99_999, -999.9, -9_999.9];

    public static HistoryFile Read(
        InputFile file,
        IReadOnlyList<string> columns,
        HistoryOptions options,
        HistoryClock clock
    )
    {
        var table = Table
            .Read(file, options.TimeColumn is null ? columns : [options.TimeColumn, .. columns])
            .WithoutUnitsRow();
        if (table.Rows.Count < 2)
        {
            throw TooLittle(table);
        }

        var timeColumns = TimeColumns.Of(table, options.TimeColumn, columns);
        var errors = new InputErrors();
        var readings = table
            .Rows.Select(row => errors.Try(() => columns.Select(column => Reading(row, column)).ToArray()))
            .ToList();
        var written = WrittenTimes.Of(table, timeColumns, options, errors);
        string Spelt(int row) => timeColumns.Stamp is { } stamp ? table.Rows[row].Text(stamp) : "";
        var rows = written.Times.Select((time, row) => new Row(clock.Read(time, Spelt(row)), readings[row]!)).ToList();

        var times = rows.Select(row => row.Time).Distinct().Order().ToList();
        if (times.Count < 2)
        {
            throw TooLittle(table);
        }

        var interval = times.Zip(times.Skip(1), (one, next) => next - one).Order().ElementAt((times.Count - 1) / 2);
        var shift = written.EndIntervals ? interval : TimeSpan.Zero;
        var series = columns
            .Index()
            .ToDictionary(
                column => column.Item,
                column => new Series(
                    rows.Where(row => row.Values[column.Index] is not null)
                        .Select(row => (row.Time - shift, row.Values[column.Index]!.Value))
                )
            );
        var dates = times.Select(time => (time - shift).Date).Distinct().ToList();

        if (
            columns.Where((_, index) => rows.TrueForAll(row => row.Values[index] is null)).FirstOrDefault() is { } empty
        )
        {
            throw new InputException(table.Place, $"The column '{empty}' has no values.");
        }

        var warnings = new List<string>(written.Warnings);
        var conflicts = series.Values.Max(column => column.Conflicts);
        if (conflicts > times.Count / 10)
        {
            throw new InputException(
                table.Place,
                Invariant($"{conflicts:#,0} times in '{timeColumns.Name}' have several rows with different values. ")
                    + "Give each site a column of its own, and each row its date and time of day: "
                    + "in one column, or with a column named 'time', 'hour' or 'period'."
            );
        }

        // One hour a year repeats with the end of summer time.
        if (conflicts * interval > TimeSpan.FromHours(1 + (dates.Count / 365)))
        {
            warnings.Add(
                Invariant($"{conflicts:#,0} times in the history have rows with different values, which were averaged.")
            );
        }

        if (written.Times.Index().All(time => time.Index % 100 > 0 || clock.AssumesUtc(time.Item, Spelt(time.Index))))
        {
            warnings.Add(
                "The history's times are in UTC, so start is read as UTC too. Set timeZone if it is local time."
            );
        }

        return new HistoryFile(series, dates, interval, warnings);
    }

    private static InputException TooLittle(Table table) =>
        new(table.Place, "There is too little history: the file has fewer than two times.");

    private static double? Reading(TableRow row, string column) =>
        row.Text(column).ToUpperInvariant() is "NAN" or "-" or "--" or "NONE" or "#DIV/0!" or "#VALUE!" ? null
        : row.OptionalNumber(column) is { } value && !Placeholders.Contains(value) ? value
        : null;

    private sealed record Row(DateTime Time, double?[] Values);
}
