using MathNet.Numerics.Interpolation;

namespace Stormline.Grid.OpenDss;

/// <summary>Straight lines through points, carried on past both ends.</summary>
internal sealed class Curve(double[] x, double[] y)
{
    private readonly LinearSpline? spline = x.Length > 1 ? LinearSpline.Interpolate(x, y) : null;

    /// <summary>Reads an XYCurve.</summary>
    public static Curve Read(DssObject curve)
    {
        var data = curve.Required("points", "yarray", "csvfile");
        var (x, y) = data.Name switch
        {
            "points" when data.Numbers() is var pairs => (
                [.. pairs.Where((_, i) => i % 2 == 0)],
                [.. pairs.Where((_, i) => i % 2 == 1)]
            ),
            "csvfile" when data.Statement.Folder.Open(data.Text, data.Statement) is var file => (
                ArrayFiles.ReadColumn(file, 0),
                ArrayFiles.ReadColumn(file, 1)
            ),
            _ => (curve.Required("xarray").Numbers(), data.Numbers()),
        };
        return x.Length > 0 && x.Distinct().Count() == y.Length && x.Length == y.Length
            ? new Curve(x, y)
            : throw curve.Fault("needs one y for each x, and no x twice");
    }

    public double At(double value) => spline?.Interpolate(value) ?? y[0];
}
