using Stormline.Inputs;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>Makes a whole track of lines that may lack a position or a wind, and says what it assumed.</summary>
internal static class TrackGaps
{
    // No storm in the Atlantic record has kept up this speed for six hours.
    private const double FastestMs = 50;
    private const double SizeKeepsHours = 6;

    /// <param name="rows">In order of time, with a position each.</param>
    public static List<Fix> Filled(List<(TrackRow Row, Fix Fix)> rows, List<string> warnings)
    {
        // A wind of 0 at the end is a storm that has died. Before that, it is ATCF's mark for none.
        var lastAlive = rows.FindLastIndex(each => each.Fix.WindKt > 0 || each.Fix.PressureHpa is not null);
        if (lastAlive < 0)
        {
            throw new InputException(rows[0].Row.Place, "This track has no wind or pressure on any line.");
        }

        var gaps = rows.Where((each, i) => double.IsNaN(each.Fix.WindKt) || (each.Fix.WindKt == 0 && i <= lastAlive))
            .ToList();
        Warn(
            warnings,
            [.. gaps.Select(gap => gap.Row)],
            "This line has no wind. It gets the one that its pressure implies, or else that of the lines beside it."
        );
        var known = rows.Except(gaps.Where(gap => gap.Fix.PressureHpa is null))
            .Select(each => each.Fix.WithWindOfPressure())
            .ToList();
        Warn(
            warnings,
            [.. rows.Skip(1).Where((each, i) => IsLeap(rows[i].Fix, each.Fix)).Select(each => each.Row)],
            "This position is further from the one before than a storm can travel. Check both."
        );
        var fixes = rows.ConvertAll(each => each.Fix with { WindKt = WindAt(each.Fix.Hour, known) });
        return fixes.ConvertAll(fix => WithSize(fix, fixes));
    }

    /// <summary>Adds one warning, at the first of these lines.</summary>
    public static void Warn(List<string> warnings, List<TrackRow> rows, string message)
    {
        if (rows.Count > 0)
        {
            var more = rows.Count > 1 ? $" There are {rows.Count - 1} more like this." : "";
            warnings.Add($"{rows[0].Place}: {message}{more}");
        }
    }

    private static bool IsLeap(Fix from, Fix to) =>
        from.Place().WayTo(to.Place()).DistanceKm()
        > FastestMs * SpeedUnits.KmhPerMs * Math.Max(1, to.Hour - from.Hour);

    // The lines for landfalls, between the six-hourly ones, often lack the storm's size.
    private static Fix WithSize(Fix fix, List<Fix> all)
    {
        var beside = all.Where(other => Math.Abs(other.Hour - fix.Hour) < SizeKeepsHours)
            .OrderBy(other => Math.Abs(other.Hour - fix.Hour))
            .ToList();
        return fix with
        {
            Radii = beside.Select(other => other.Radii).FirstOrDefault(radii => radii != default),
            MaxWindRadiusKm = beside.Select(other => other.MaxWindRadiusKm).FirstOrDefault(km => km is not null),
        };
    }

    private static double WindAt(double hour, List<Fix> known)
    {
        var before = known.FindLast(fix => fix.Hour <= hour) ?? known[0];
        var after = known.Find(fix => fix.Hour >= hour) ?? known[^1];
        return before == after
            ? before.WindKt
            : double.Lerp(before.WindKt, after.WindKt, (hour - before.Hour) / (after.Hour - before.Hour));
    }
}
