using System.Text.RegularExpressions;
using Stormline.Inputs;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>Reads a storm from an ATCF forecast or deck, or from HURDAT2. The content says which it is.</summary>
internal static partial class TrackFile
{
    /// <summary>The field that the error for an unknown storm tells users to set.</summary>
    public const string Selector = "scenarios.select";

    private const int LongestHours = 90 * 24;
    private const string BestTrack = "BEST";
    private const string Official = "OFCL";

    /// <param name="wanted">
    /// The id or name of a HURDAT2 storm, or an ATCF technique, where the file has several.
    /// </param>
    public static StormTrack Read(InputFile file, string? wanted = null) => Open(file)(wanted);

    /// <summary>Splits a file once, for reading several of its storms as <see cref="Read"/> does.</summary>
    public static Func<string?, StormTrack> Open(InputFile file)
    {
        var rows = Rows(file);
        return rows.Exists(IsAtcf) ? wanted => Atcf(rows, wanted) : wanted => Hurdat(rows, wanted);
    }

    /// <summary>Every storm of a HURDAT2 file that has more than one line.</summary>
    public static List<StormTrack> ReadAll(InputFile file)
    {
        var rows = Rows(file);
        var storms = rows.Index()
            .Where(row => IsHurdatHeader(row.Item) && LinesFrom(rows, row.Index + 1).Count > 1)
            .ToList();
        return storms.Count > 0
            ? Each(storms, header => HurdatStorm(rows, header.Index))
            : throw new InputException(
                rows[0].Place,
                "Expected a HURDAT2 file, whose storms each start with a line such as 'AL092017, HARVEY, 74'."
            );
    }

    private static List<TrackRow> Rows(InputFile file)
    {
        var records = new CsvRecords(file);
        var rows = records
            .Separators.Select(separator =>
                records.Split(separator).Select(record => new TrackRow(file, record)).ToList()
            )
            .MaxBy(split => split.Count(row => IsAtcf(row) || IsHurdat(row)))!;

        // A title may stand above the data. Anything that is out of place further down is a fault.
        rows = [.. rows.Where(row => !IsComment(row)).SkipWhile(IsTitle)];
        return rows.Count > 0
            ? rows
            : throw new InputException(
                file.Place(1),
                "Expected ATCF lines such as 'AL, 09, 2017082509, , OFCL, 0, 259N, 954W, 90, 967', "
                    + "or HURDAT2 lines such as '20170826, 0300, L, HU, 28.0N, 96.9W, 115, 937'."
            );
    }

    private static bool IsAtcf(TrackRow row) => row.HasDigits(2, 10);

    private static bool IsHurdat(TrackRow row) => row.HasDigits(0, 8);

    private static bool IsHurdatHeader(TrackRow row) => StormId().IsMatch(row[0]);

    // A spreadsheet's error, such as #N/A or #VALUE!, stands where data was.
    private static bool IsComment(TrackRow row) =>
        row[0] is ['#', ' ', ..] or (['#', ..] and not ("#N/A" or [.., '!' or '?']));

    private static bool IsTitle(TrackRow row) =>
        !IsAtcf(row)
        && !IsHurdat(row)
        && !IsHurdatHeader(row)
        && !Enumerable.Range(4, 4).Any(field => Position().IsMatch(row[field]));

    private static StormTrack Atcf(List<TrackRow> rows, string? wanted)
    {
        var times = Each(rows, row => new Issued(row, row.Time(2, "yyyyMMddHH"), row[4].ToUpperInvariant()));
        if (rows.Find(row => row[1].TrimStart('0') != rows[0][1].TrimStart('0')) is { } other)
        {
            throw new InputException(other.Place, "This line is of another storm. Keep one storm in an ATCF file.");
        }

        var techniques = times.Select(line => line.Technique).Distinct().ToList();
        var technique = wanted?.ToUpperInvariant()
            ?? (
                techniques is [var only] ? only
                : techniques.Contains(Official) ? Official
                : BestTrack
            );
        var chosen = times.FindAll(line => line.Technique == technique);
        if (chosen.Count == 0)
        {
            throw Choose(rows[0], "technique", techniques);
        }

        // A deck holds every forecast that was issued, and the last is the one to act on.
        var isForecast = technique != BestTrack;
        var latest = chosen.Max(line => line.Time);
        chosen.RemoveAll(line => isForecast && line.Time != latest);
        var fixes = Each(chosen, line => new Timed(
            line.Row,
            isForecast
                ? line.Time.AddHours(line.Row.Number(5, "a lead in hours", -48, 480))
                : line.Time.AddMinutes(line.Row[3] == "" ? 0 : line.Row.Number(3, "minutes", 0, 59)),
            AtcfFix(line.Row)
        ));
        var name = chosen.Select(line => line.Row[27]).LastOrDefault(name => name != "") ?? $"{rows[0][0]}{rows[0][1]}";
        return Track(name, fixes, isForecast ? latest : null);
    }

    private static StormTrack Hurdat(List<TrackRow> rows, string? wanted)
    {
        var starts = rows.Index().Where(row => row.Index == 0 || IsHurdatHeader(row.Item)).ToList();
        var named = starts.FindAll(start =>
            wanted is null
            || wanted.Equals(start.Item[0], StringComparison.OrdinalIgnoreCase)
            || wanted.Equals(start.Item[1], StringComparison.OrdinalIgnoreCase)
        );
        return named is [var only]
            ? HurdatStorm(rows, only.Index)
            : throw Choose(rows[0], "storm", [.. (named.Count == 0 ? starts : named).Select(start => start.Item[0])]);
    }

    private static List<TrackRow> LinesFrom(List<TrackRow> rows, int first) =>
        rows[first..(rows.FindIndex(first, IsHurdatHeader) is >= 0 and var next ? next : rows.Count)];

    private static StormTrack HurdatStorm(List<TrackRow> rows, int index)
    {
        var header = rows[index];
        var hasHeader = IsHurdatHeader(header);
        var lines = LinesFrom(rows, hasHeader ? index + 1 : index);
        var fixes = Each(lines, row =>
        {
            // A spreadsheet drops the leading zeros of HHMM.
            var clock = row.Number(1, "a time of day as HHMM", 0, 2359);
            var time = row.Time(0, "yyyyMMdd").AddHours(Math.Floor(clock / 100)).AddMinutes(clock % 100);
            return new Timed(row, time, HurdatFix(row));
        });
        if (fixes.Count == 0)
        {
            throw new InputException(header.Place, "This storm has no lines.");
        }

        var track = Track(hasHeader ? header[1] : "The storm", fixes, issued: null);
        return hasHeader && int.TryParse(header[2], out var stated) && stated > fixes.Count
            ? track with
            {
                Warnings =
                [
                    $"{header.Place}: This storm has {fixes.Count} of its {stated} lines. It may be cut short.",
                    .. track.Warnings,
                ],
            }
            : track;
    }

    private static Fix? AtcfFix(TrackRow row)
    {
        if (row.Fix(6, unitDegrees: 0.1) is not { } fix)
        {
            return null;
        }

        // AAA is a full circle. The other codes than NEQ are long out of use.
        var reach = row[12].ToUpperInvariant() switch
        {
            "NEQ" => row.Reach(13),
            "AAA" when row.Reach(13).NorthEast is var nm => new Reach(nm, nm, nm, nm),
            _ => default,
        };
        return fix with
        {
            Radii = new WindRadii(Of("34", "35"), Of("50"), Of("64", "65")),
            MaxWindRadiusKm = row.MaxWindRadiusKm(19),
        };

        Reach Of(params string[] knots) => knots.Contains(row[11]) ? reach : default;
    }

    private static Fix? HurdatFix(TrackRow row) =>
        row.Fix(4, unitDegrees: 1) is { } fix
            ? fix with
            {
                Radii = new WindRadii(row.Reach(8), row.Reach(12), row.Reach(16)),
                MaxWindRadiusKm = row.MaxWindRadiusKm(20),
            }
            : null;

    private static Timed Joined(List<Timed> same)
    {
        var first = same.FirstOrDefault(timed => timed.Fix!.WindKt > 0, same[0]);
        var radii = new WindRadii(Of(all => all.Of34Kt), Of(all => all.Of50Kt), Of(all => all.Of64Kt));
        return first with { Fix = first.Fix! with { Radii = radii } };

        Reach Of(Func<WindRadii, Reach> wind) =>
            same.Select(timed => wind(timed.Fix!.Radii)).FirstOrDefault(reach => reach != default);
    }

    // ATCF repeats a time for each wind radius.
    private static StormTrack Track(string name, List<Timed> fixes, DateTimeOffset? issued)
    {
        var distinct = fixes
            .Where(timed => timed.Fix is not null)
            .GroupBy(timed => timed.Time)
            .Select(same => Joined([.. same]))
            .OrderBy(timed => timed.Time)
            .ToList();
        if (distinct.Count == 0 || (distinct[^1].Time - distinct[0].Time).TotalHours is < 1 or > LongestHours)
        {
            throw new InputException(
                distinct.LastOrDefault(fixes[^1]).Row.Place,
                "A track needs two or more times with a position, from an hour to 90 days apart."
            );
        }

        var warnings = new List<string>();
        var unplaced = fixes.Where(timed => timed.Fix is null).Select(timed => timed.Row);
        TrackGaps.Warn(warnings, [.. unplaced], "This line has no position, and is skipped.");
        var start = issued ?? distinct[0].Time;
        var rows = distinct.ConvertAll(each => (each.Row, each.Fix! with { Hour = (each.Time - start).TotalHours }));
        return new StormTrack(name.ToUpperInvariant(), start, TrackGaps.Filled(rows, warnings), issued is not null)
        {
            Warnings = warnings,
        };
    }

    private static List<TRead> Each<TRow, TRead>(List<TRow> rows, Func<TRow, TRead> read)
        where TRead : class
    {
        var errors = new InputErrors();
        var all = rows.Select(row => errors.Try(() => read(row))).OfType<TRead>().ToList();
        errors.ThrowIfAny();
        return all;
    }

    private static InputException Choose(TrackRow first, string what, List<string> found) =>
        new(
            first.Place,
            $"Name one {what} of this file in {Selector}. It has {Excerpt.Of(string.Join(", ", found), 200)}."
        );

    [GeneratedRegex("^[A-Za-z]{2}[0-9]{6}$")]
    private static partial Regex StormId();

    [GeneratedRegex("^[0-9.,]+[NSEWnsew]$")]
    private static partial Regex Position();

    private sealed record Issued(TrackRow Row, DateTimeOffset Time, string Technique);

    private sealed record Timed(TrackRow Row, DateTimeOffset Time, Fix? Fix);
}
