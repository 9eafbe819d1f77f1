namespace Stormline.Grid.OpenDss;

/// <param name="PeakKw">For a shape in actual kW, which then sizes its load.</param>
internal sealed record SizedShape(LoadShape Shape, double? PeakKw);

/// <summary>Reads the load shapes that elements use, each once.</summary>
internal sealed class ShapeReader(Circuit circuit)
{
    private const int MostResampled = 1_000_000;

    // The day that OpenDSS defines as LoadShape.default.
    private static readonly double[] DefaultDay =
    [
        0.677,
        0.6256,
        0.6087,
        0.5833,
        0.58028,
        0.6025,
        0.657,
        0.7477,
        0.832,
        0.88,
        0.94,
        0.989,
        0.985,
        0.98,
        0.9898,
        0.999,
        1,
        0.958,
        0.936,
        0.913,
        0.876,
        0.876,
        0.828,
        0.756,
    ];

    private readonly Dictionary<DssObject, SizedShape?> known = [];

    /// <summary>The yearly shape of an element, or else its daily one. A shape that is missing is a warning.</summary>
    public SizedShape? Of(DssObject element)
    {
        if (
            (element["yearly"] is { IsNone: false } yearly ? yearly : element["daily"])
            is not { IsNone: false } reference
        )
        {
            return null;
        }

        var shape = circuit.Find(DssClass.LoadShape, reference.Text);
        if (shape is null && reference.Text.Equals("default", StringComparison.OrdinalIgnoreCase))
        {
            return new SizedShape(
                new LoadShape(1, DefaultDay) { Name = "default", Place = reference.Statement.Place },
                null
            );
        }

        if (shape is null)
        {
            reference.Statement.Warn($"LoadShape.{reference.Text} is not defined, so {element} stays constant.");
            return null;
        }

        // Kept before it is read, so that a faulty file is not read again for each load.
        return known.TryAdd(shape, null) ? known[shape] = Read(shape) : known[shape];
    }

    private static string? FileOf(Property data) =>
        data.Name is not ("mult" or "pmult") ? data.Text
        : ArrayFiles.IsReference(data) ? ArrayFiles.PathOf(data)
        : null;

    private static SizedShape? Read(DssObject shape)
    {
        if (shape["mult", "pmult", "csvfile", "pqcsvfile", "sngfile", "dblfile"] is not { } data)
        {
            shape.Warn($"{shape} has no values, so whatever uses it stays constant.");
            return null;
        }

        if (FileOf(data) is { } path && data.Statement.Folder.TryOpen(path, data.Statement) is null)
        {
            data.Statement.Warn($"'{path}' was not found, so whatever uses {shape} stays constant.");
            return null;
        }

        var interval = shape["interval", "minterval", "sinterval"] switch
        {
            null => 1,
            { Name: "minterval" } minutes => minutes.NotNegative() / TimeSpan.MinutesPerHour,
            { Name: "sinterval" } seconds => seconds.NotNegative() / TimeSpan.SecondsPerHour,
            var given => given.NotNegative(),
        };
        var (hours, values) = Points(shape, data, isTimed: interval == 0);
        var count = shape["npts"]?.Integer(0, int.MaxValue) is > 0 and var points ? points : values.Length;
        if (values.Length < count)
        {
            data.Statement.Warn($"{shape} has {values.Length} values, though npts is {count}.");
        }

        values = values.Length > 0 ? values[..Math.Min(count, values.Length)] : throw data.Fault("holds no values");
        (interval, values) = interval > 0 ? (interval, values) : Resample(shape, hours, values);

        var normalizes = shape["action"]?.Text is ['n' or 'N', ..];
        var isActual = !normalizes && shape["useactual"]?.Flag() == true;
        var peak = values.Max(Math.Abs);
        var divisor =
            normalizes && shape["pbase"]?.Number() is > 0 and var basis ? basis
            : (normalizes || isActual) && peak > 0 ? peak
            : 1;
        var multipliers = Array.ConvertAll(values, value => value / divisor);
        var result = new LoadShape(interval, multipliers) { Name = shape.Name, Place = shape.Place };
        return new SizedShape(result, isActual ? peak : null);
    }

    // With no interval, each value comes with its hour.
    private static (double[] Hours, double[] Values) Points(DssObject shape, Property data, bool isTimed)
    {
        if (data.Name is "mult" or "pmult")
        {
            return (isTimed ? shape.Required("hour").Numbers() : [], data.Numbers());
        }

        var file = data.Statement.Folder.Open(data.Text, data.Statement);
        if (data.Name is "csvfile" or "pqcsvfile")
        {
            return (isTimed ? ArrayFiles.ReadColumn(file, 0) : [], ArrayFiles.ReadColumn(file, isTimed ? 1 : 0));
        }

        var all = ArrayFiles.ReadBinary(file, isSingle: data.Name == "sngfile");
        return isTimed ? ([.. all.Where((_, i) => i % 2 == 0)], [.. all.Where((_, i) => i % 2 == 1)]) : ([], all);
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
