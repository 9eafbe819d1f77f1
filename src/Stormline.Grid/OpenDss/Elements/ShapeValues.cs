using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>The values of a LoadShape, at even intervals.</summary>
/// <param name="Kw">Multipliers, unless they are actual.</param>
/// <param name="Peak">The kW that is largest in size, and the kvar at that time.</param>
internal sealed record ShapeValues(double IntervalHours, double[] Kw, bool IsActual, Complex Peak)
{
    private const int MostResampled = 1_000_000;

    private static readonly string[] Sources = ["mult", "pmult", "csvfile", "pqcsvfile", "sngfile", "dblfile"];

    public static bool AreActual(DssObject shape) =>
        shape.Properties.FindLast(property => property.Name == "useactual" || Normalizes(property))
            is { Name: "useactual" } flag
        && flag.Flag();

    /// <summary>Null, with a warning, if it has none.</summary>
    public static ShapeValues? Read(DssObject shape)
    {
        if (shape[Sources] is not { } data)
        {
            shape.Warn($"{shape} has no values, so whatever uses it stays constant.");
            return null;
        }

        if (IsMissing(data))
        {
            data.Statement.Warn($"'{FileOf(data)}' was not found, so whatever uses {shape} stays constant.");
            return null;
        }

        var interval = shape["interval", "minterval", "sinterval", "hour"] switch
        {
            null => 1,
            { Name: "hour" } => 0,
            { Name: "minterval" } minutes => minutes.NotNegative() / TimeSpan.MinutesPerHour,
            { Name: "sinterval" } seconds => seconds.NotNegative() / TimeSpan.SecondsPerHour,
            var given => given.NotNegative(),
        };

        // With no interval, each row of a file starts with its hour.
        var column = interval == 0 ? 1 : 0;
        var columns = column + (data.Name == "pqcsvfile" ? 2 : 1);
        var values = Counted(shape, data, IsArray(data) ? data.Numbers() : ArrayFiles.Column(data, column, columns));
        var peak = Array.IndexOf(values, values.MaxBy(Math.Abs));
        var divisor = Divisor(shape, data, values[peak]);
        var isActual = AreActual(shape);
        var peakKva = new Complex(values[peak] / divisor, isActual ? KvarAt(peak, shape, column + 1) : 0);
        if (interval == 0)
        {
            var hours = IsArray(data) ? shape.Required("hour").Numbers() : ArrayFiles.Column(data, 0, 2);
            (interval, values) = Resample(shape, hours, values);
        }

        return new ShapeValues(interval, Array.ConvertAll(values, value => value / divisor), isActual, peakKva);
    }

    private static bool Normalizes(Property property) => property is { Name: "action", Text: ['n' or 'N', ..] };

    private static bool IsArray(Property data) => data.Name is "mult" or "pmult" or "qmult";

    private static string? FileOf(Property data) =>
        !IsArray(data) ? data.Text
        : ArrayFiles.IsReference(data) ? ArrayFiles.PathOf(data)
        : null;

    private static bool IsMissing(Property data) =>
        FileOf(data) is { } path && data.Statement.Folder.TryOpen(path, data.Statement) is null;

    private static double[] Counted(DssObject shape, Property data, double[] values)
    {
        var count = shape["npts"]?.Integer(0, int.MaxValue) is > 0 and var points ? points : values.Length;
        if (values.Length < count)
        {
            data.Statement.Warn($"{shape} has {values.Length} values, though npts is {count}.");
        }

        return values.Length > 0 ? values[..Math.Min(count, values.Length)] : throw data.Fault("holds no values");
    }

    // Normalising acts on the values that the shape has by then, with the base that it has by then.
    private static double Divisor(DssObject shape, Property data, double peak)
    {
        var action = shape.Properties.FindLastIndex(Normalizes);
        if (action < shape.Properties.LastIndexOf(data))
        {
            return 1;
        }

        var basis = shape.Properties.Take(action).LastOrDefault(property => property.Name == "pbase")?.Number();
        return basis > 0 ? basis.Value
            : peak != 0 ? Math.Abs(peak)
            : 1;
    }

    private static double KvarAt(int point, DssObject shape, int column)
    {
        var (stated, data) = (shape["qmax"]?.Number(), shape["qmult", "pqcsvfile"]);
        if (stated is not null || data is null)
        {
            return stated ?? 0;
        }

        if (IsMissing(data))
        {
            data.Statement.Warn($"'{FileOf(data)}' was not found, so {shape} gives no kvar.");
            return 0;
        }

        return (IsArray(data) ? data.Numbers() : ArrayFiles.Column(data, column, column + 1)).ElementAtOrDefault(point);
    }

    private static (double IntervalHours, double[] Values) Resample(DssObject shape, double[] hours, double[] values)
    {
        var steps = hours
            .Zip(hours.Skip(1), (hour, next) => next - hour)
            .Take(values.Length - 1)
            .DefaultIfEmpty(1)
            .ToList();
        if (hours.Length < values.Length || steps.Min() <= 0)
        {
            throw shape.Fault("needs an hour for each value, in rising order");
        }

        var span = hours[values.Length - 1] - hours[0];
        var interval = Math.Max(steps.Min(), span / MostResampled);
        var curve = new Curve(hours[..values.Length], values);
        var count = (int)Math.Round(span / interval) + 1;
        return (interval, [.. Enumerable.Range(0, count).Select(i => curve.At(hours[0] + i * interval))]);
    }
}
