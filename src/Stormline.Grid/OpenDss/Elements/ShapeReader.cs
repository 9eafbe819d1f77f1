using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>Finds the load shapes that elements use, and reads each once.</summary>
internal sealed class ShapeReader(Circuit circuit)
{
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

    private readonly Dictionary<(string Name, int Properties), ShapeValues?> known = [];
    private readonly Dictionary<(DssObject Shape, double Divisor), LoadShape> scaled = [];

    /// <summary>The yearly shape of an element, or else its daily one. A shape that is missing is a warning.</summary>
    /// <param name="kw">What the multipliers are of, where the shape is in actual kW. By default, its peak.</param>
    public LoadShape? Of(DssObject element, double? kw = null)
    {
        var reference = element["yearly"] is { IsNone: false } yearly ? yearly : element["daily"];
        if (reference is not { IsNone: false })
        {
            return null;
        }

        var shape = circuit.Find(DssClass.LoadShape, reference.Text);
        if (shape is null && reference.Text.Equals("default", StringComparison.OrdinalIgnoreCase))
        {
            return new LoadShape(1, DefaultDay) { Name = "default", Place = reference.Statement.Place };
        }

        if (shape is null)
        {
            reference.Statement.Warn($"LoadShape.{reference.Text} is not defined, so {element} stays constant.");
            return null;
        }

        if (Read(shape) is not { } values)
        {
            return null;
        }

        if (values.IsActual && kw is { } size && size != values.Peak.Real)
        {
            reference.Statement.Warn(
                $"{shape} is in actual kW, and its peak is not the kW of {element}. The power flow takes the kW, "
                    + "and sampled storms follow the shape."
            );
        }

        var divisor = values.IsActual && (kw ?? values.Peak.Real) is not 0 and var basis ? basis : 1;
        return scaled.TryGetValue((shape, divisor), out var same)
            ? same
            : scaled[(shape, divisor)] = new(values.IntervalHours, Array.ConvertAll(values.Kw, each => each / divisor))
            {
                Name = shape.Name,
                Place = shape.Place,
            };
    }

    /// <summary>The kW and kvar that an element gets by naming a shape in actual values, or else null.</summary>
    public Complex? ActualPeak(Property reference) =>
        circuit.Find(DssClass.LoadShape, reference.Text)?.AsOf(reference.Statement) is { } shape
        && ShapeValues.AreActual(shape)
            ? Read(shape)?.Peak
            : null;

    // Kept before it is read, so that a faulty file is not read again for each load.
    private ShapeValues? Read(DssObject shape)
    {
        var state = (shape.Name, shape.Properties.Count);
        return known.TryAdd(state, null) ? known[state] = ShapeValues.Read(shape) : known[state];
    }
}
