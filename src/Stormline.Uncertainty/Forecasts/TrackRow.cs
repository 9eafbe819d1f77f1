using System.Globalization;
using Stormline.Inputs;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>One line of an ATCF or HURDAT2 file, whose fields go by position.</summary>
internal sealed class TrackRow(InputFile file, CsvRecord record)
{
    private const int LowestHpa = 800;
    private const int HighestHpa = 1050;
    private const int HighestKt = 250;
    private const int WidestNm = 2000;

    public string Place => file.Place(record.Line);

    /// <summary>Empty past the end of the line. A data frame's <c>7.0</c> is 7.</summary>
    public string this[int field] =>
        (record.Cells.ElementAtOrDefault(field) ?? "") switch
        {
            [.. var whole, '.', '0'] when whole != "" && whole.All(char.IsAsciiDigit) => whole,
            var text => text,
        };

    public bool HasDigits(int field, int count) => this[field].Length == count && this[field].All(char.IsAsciiDigit);

    public double Number(int field, string what, double least, double most) =>
        Parse(this[field]) is { } value && value >= least && value <= most
            ? value
            : throw Fault(field, FormattableString.Invariant($"{what} from {least} to {most}"));

    public DateTimeOffset Time(int field, string format) =>
        DateTimeOffset.TryParseExact(
            this[field],
            format,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        ) && time.Year is > 1000 and < 3000
            ? time
            : throw Fault(field, $"a time as {format.ToUpperInvariant()}");

    /// <summary>Reads latitude, longitude, wind and pressure, which both formats have side by side.</summary>
    /// <param name="unitDegrees">What 1 means in a position that has no decimal mark.</param>
    /// <returns>Null where the line has no position. A missing wind is NaN.</returns>
    public Fix? Fix(int first, double unitDegrees) =>
        IsBlankOrZero(first) && IsBlankOrZero(first + 1)
            ? null
            : new(
                Hour: 0,
                Degrees(first, "latitude", "NS", 89, unitDegrees),
                Degrees(first + 1, "longitude", "EW", 360, unitDegrees),
                IsMissing(first + 2) ? double.NaN : Number(first + 2, "a wind in knots", 0, HighestKt),
                IsMissing(first + 3) || Parse(this[first + 3]) <= 0
                    ? null
                    : Number(first + 3, "a pressure in hPa", LowestHpa, HighestHpa)
            );

    /// <summary>Reads four radii, from the north-east clockwise. A missing one is the mean of the rest.</summary>
    public Reach Reach(int first)
    {
        var given = Enumerable.Range(first, Forecasts.Reach.Quadrants).Select(RadiusNm).ToList();
        var nm = given.ConvertAll(radius => radius ?? given.Average() ?? 0);
        return new Reach(nm[0], nm[1], nm[2], nm[3]);
    }

    public double? MaxWindRadiusKm(int field) =>
        RadiusNm(field) is > 0 and var nm ? nm * Forecasts.Reach.KmPerNm : null;

    private double? RadiusNm(int field) =>
        IsMissing(field) ? null : Number(field, "a radius in nautical miles", 0, WidestNm);

    private bool IsMissing(int field) => this[field] == "" || Parse(this[field]) is -9 or -99 or -999 or -9999 or 9999;

    private bool IsBlankOrZero(int field) =>
        this[field] == "" || Parse(this[field].ToUpperInvariant().TrimEnd('N', 'S', 'E', 'W')) == 0;

    private static double? Parse(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    private double Degrees(int field, string what, string sides, double most, double unitDegrees)
    {
        var text = this[field].ToUpperInvariant();
        var side = text == "" ? -1 : sides.IndexOf(text[^1], StringComparison.Ordinal);
        var degrees = side < 0 ? null : Parse(text[..^1]) * (text.AsSpan().ContainsAny('.', ',') ? 1 : unitDegrees);
        return degrees >= 0 && degrees <= most
            ? Math.IEEERemainder(side == 0 ? degrees.Value : -degrees.Value, 360)
            : throw Fault(field, $"a {what} that ends in {sides[0]} or {sides[1]}");
    }

    private InputException Fault(int field, string expected) =>
        new(Place, $"Field {field + 1} should be {expected}, but is '{Excerpt.Of(this[field])}'.");
}
