using MathNet.Numerics.Interpolation;

namespace Stormline.Grid.OpenDss;

/// <summary>Straight lines through points, carried on past both ends.</summary>
internal sealed class Curve(double[] x, double[] y)
{
    private readonly LinearSpline? spline = x.Length > 1 ? LinearSpline.Interpolate(x, y) : null;

    /// <summary>The XYCurve that a property names, or null for <c>none</c>.</summary>
    public static Curve? Named(Property reference, Circuit circuit) =>
        reference.IsNone ? null : Read(circuit.Get(DssClass.XyCurve, reference));

    public double At(double value) => spline?.Interpolate(value) ?? y[0];

    private static Curve Read(DssObject curve)
    {
        var data = curve.Required("points", "yarray", "csvfile", "sngfile", "dblfile");
        var (x, y) = data.Name switch
        {
            "points" => (ArrayFiles.Column(data.Numbers(), 0, 2), ArrayFiles.Column(data.Numbers(), 1, 2)),
            "yarray" => (curve.Required("xarray").Numbers(), data.Numbers()),
            _ => (ArrayFiles.Column(data, 0, 2), ArrayFiles.Column(data, 1, 2)),
        };
        if (data.Name != "points" && curve["npts"]?.Integer(0, int.MaxValue) is > 0 and var count)
        {
            (x, y) = ([.. x.Take(count)], [.. y.Take(count)]);
        }

        return x.Length > 0 && x.Distinct().Count() == y.Length && x.Length == y.Length
            ? new Curve(x, y)
            : throw curve.Fault("needs one y for each x, and no x twice");
    }
}
