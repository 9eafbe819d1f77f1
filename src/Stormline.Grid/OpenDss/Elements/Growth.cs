namespace Stormline.Grid.OpenDss;

/// <summary>How far a load has grown by the circuit's <c>Year</c>.</summary>
internal sealed class Growth(Circuit circuit)
{
    // Beyond this, the year is one of the calendar and the growth was meant to count from 1.
    private const double Most = 1000;

    private readonly Dictionary<DssObject, double> known = [];

    public double Of(DssObject load)
    {
        if (circuit.Level.Year == 0)
        {
            return 1;
        }

        var growth = load["growth"] is { IsNone: false } reference
            ? Along(circuit.Get(DssClass.GrowthShape, reference))
            : circuit.Level.Growth;
        var year = circuit.Options["year"];
        if (growth != 1)
        {
            year.Statement.Warn($"Year={year.Text} is applied, so the loads have grown.");
        }

        return growth < Most ? growth : throw year.Fault($"would multiply a load by more than {Most}");
    }

    // Each multiplier holds for its own year, and for those up to the next.
    private double Along(DssObject shape)
    {
        if (known.TryGetValue(shape, out var growth))
        {
            return growth;
        }

        var data = shape.Required("mult", "csvfile", "sngfile", "dblfile");
        var (years, multipliers) =
            data.Name == "mult"
                ? (shape.Required("year").Numbers(), data.Numbers())
                : (ArrayFiles.Column(data, 0, 2), ArrayFiles.Column(data, 1, 2));
        var count = shape["npts"]?.Integer(0, int.MaxValue) ?? years.Length;
        return known[shape] = years
            .Take(count)
            .Zip(years.Take(count).Skip(1).Append(circuit.Level.Year), multipliers)
            .Select(span => Math.Pow(span.Third, Math.Max(0, Math.Min(span.Second, circuit.Level.Year) - span.First)))
            .Aggregate(1.0, (all, each) => all * each);
    }
}
