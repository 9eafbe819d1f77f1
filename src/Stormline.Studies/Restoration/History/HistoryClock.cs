using System.Globalization;
using System.Text.RegularExpressions;
using Stormline.Inputs;

namespace Stormline.Studies.Restoration.History;

/// <summary>Reads the history's times as the clock on the operator's wall showed them.</summary>
internal sealed partial class HistoryClock
{
    private readonly TimeZoneInfo? studyZone;
    private readonly TimeZoneInfo? fileZone;

    public HistoryClock(RestorationRequest request, InputErrors errors)
    {
        fileZone = Zone(request.History.TimeZone, "$.history.timeZone", errors);
        studyZone = Zone(request.TimeZone, "$.timeZone", errors) ?? fileZone;
    }

    /// <summary>Whether a time says how it stands to UTC.</summary>
    public static bool HasOffset(string time) => Offset().IsMatch(time);

    /// <summary>Whether the times are in UTC, and nothing says which zone the outage's start is in.</summary>
    public bool AssumesUtc(DateTimeOffset written, string text) =>
        studyZone is null && HasOffset(text) && written.Offset == TimeSpan.Zero;

    /// <param name="text">The time as the file spells it, which may give its offset.</param>
    public DateTime Read(DateTimeOffset written, string text)
    {
        if (studyZone is null)
        {
            return written.DateTime;
        }

        return HasOffset(text) ? TimeZoneInfo.ConvertTime(written, studyZone).DateTime
            : fileZone is null || fileZone.Equals(studyZone) ? written.DateTime
            : TimeZoneInfo
                .ConvertTime(new DateTimeOffset(written.DateTime, fileZone.GetUtcOffset(written.DateTime)), studyZone)
                .DateTime;
    }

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
