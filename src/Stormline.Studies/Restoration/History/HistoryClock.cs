using System.Globalization;
using System.Text.RegularExpressions;
using Stormline.Inputs;

namespace Stormline.Studies.Restoration.History;

/// <summary>Reads the history's times as the clock on the operator's wall showed them.</summary>
internal sealed partial class HistoryClock
{
    private const string DateColumn = "date";
    private const string ClockColumn = "time";

    private readonly TimeZoneInfo? studyZone;
    private readonly TimeZoneInfo? fileZone;

    public HistoryClock(RestorationRequest request, InputErrors errors)
    {
        fileZone = Zone(request.History.TimeZone, "$.history.timeZone", errors);
        studyZone = Zone(request.TimeZone, "$.timeZone", errors) ?? fileZone;
    }

    /// <summary>The column that the request names, or one with a usual name for times, or else the first.</summary>
    public static string TimeColumnOf(Table table, string? named) =>
        named?.ToLowerInvariant() switch
        {
            null => Array.Find(["timestamp", "datetime", DateColumn, ClockColumn], table.Has) ?? table.Columns[0],

            // Either half of a date and a time of day stands for both.
            DateColumn => DateColumn,
            ClockColumn when table.Has(DateColumn) && table.Rows.Any(HasTimeOfDay) => DateColumn,
            _ => named,
        };

    /// <summary>Whether a time says how it stands to UTC.</summary>
    public static bool HasOffset(string time) => Offset().IsMatch(time);

    /// <summary>Whether the times are in UTC, and nothing says which zone the outage's start is in.</summary>
    public bool AssumesUtc(TableRow row, string column) =>
        studyZone is null && HasOffset(row.Text(column)) && row.Time(column).Offset == TimeSpan.Zero;

    public DateTime Read(TableRow row, string column)
    {
        var written = row.Time(column);
        if (column == DateColumn && written.TimeOfDay == TimeSpan.Zero)
        {
            written += TimeOfDay(row);
        }

        if (studyZone is null)
        {
            return written.DateTime;
        }

        return HasOffset(row.Text(column)) ? TimeZoneInfo.ConvertTime(written, studyZone).DateTime
            : fileZone is null || fileZone.Equals(studyZone) ? written.DateTime
            : TimeZoneInfo
                .ConvertTime(new DateTimeOffset(written.DateTime, fileZone.GetUtcOffset(written.DateTime)), studyZone)
                .DateTime;
    }

    private static bool HasTimeOfDay(TableRow row) =>
        TimeOnly.TryParse(row.Text(ClockColumn), CultureInfo.InvariantCulture, out _);

    // Some exports give the date and the time of day a column each.
    private static TimeSpan TimeOfDay(TableRow row) =>
        row.Text(ClockColumn) switch
        {
            "" => TimeSpan.Zero,
            "24:00" or "24:00:00" => TimeSpan.FromDays(1),
            var text when TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out var time) => time.ToTimeSpan(),
            var text => throw new InputException(
                row.Place,
                $"'{Excerpt.Of(text)}' is not a time of day. Write it as 13:00."
            ),
        };

    private static TimeZoneInfo? Zone(string? name, string place, InputErrors errors)
    {
        if (name is null)
        {
            return null;
        }

        var asOffset = $"2000-01-01 {name}";
        if (
            DateTimeOffset.TryParseExact(
                asOffset,
                "yyyy-MM-dd zzz",
                CultureInfo.InvariantCulture,
                default,
                out var time
            )
        )
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, time.Offset, name, name);
        }

        if (!TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
        {
            errors.Add(
                place,
                $"'{Excerpt.Of(name)}' is not a known time zone. Give a name such as Europe/Berlin, "
                    + "or an offset such as +10:00."
            );
        }

        return zone;
    }

    [GeneratedRegex(
        @"[0-9]{2}(:?[0-9]{2}){1,2}(\.[0-9]+)?( ?[AP]M)? ?(Z|UTC|GMT|[+-][0-9]{2}:?[0-9]{2})$|:[0-9]{2} ?[+-][0-9]{2}$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Offset();
}
