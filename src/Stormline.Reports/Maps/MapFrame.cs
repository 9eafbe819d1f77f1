using OxyPlot;
using Stormline.Reports.Charts;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Maps;

/// <summary>A layout fitted into a drawing.</summary>
internal sealed class MapFrame
{
    private const double Margin = 30;

    private readonly MapLayout layout;
    private readonly Func<DataPoint, ScreenPoint> project;

    public MapFrame(MapLayout layout, bool half)
    {
        this.layout = layout;
        (Width, var mostHeight) = half ? (Plot.HalfWidth, 380) : (Plot.FullWidth, 620);
        var points = layout.Points;
        var (left, top) = (points.Min(point => point.X), points.Max(point => point.Y));
        var (across, down) = (points.Max(point => point.X) - left, top - points.Min(point => point.Y));
        var fitX = (Width - (3 * Margin)) / Math.Max(across, 1e-12);
        var fitY = (mostHeight - (2 * Margin)) / Math.Max(down, 1e-12);

        // A map keeps its proportions, and a diagram is stretched to be readable.
        var (scaleX, scaleY) = layout.IsDiagram
            ? (Math.Min(fitX, 170), Math.Min(fitY, half ? 48 : 64))
            : (Math.Min(fitX, fitY), Math.Min(fitX, fitY));
        Height = (down * scaleY) + (2 * Margin);
        project = point => new ScreenPoint(
            ((Width - (across * scaleX)) / 2) + ((point.X - left) * scaleX),
            Margin + ((top - point.Y) * scaleY)
        );
    }

    public double Width { get; }

    public double Height { get; }

    public ScreenPoint this[string bus] => project(layout[bus]);

    /// <summary>A line bows to the same side whichever end is named first.</summary>
    public Course Between(string fromBus, string toBus)
    {
        var (from, to) = (this[fromBus], this[toBus]);
        var run = (to.Y, to.X).CompareTo((from.Y, from.X)) > 0 ? to - from : from - to;
        var share = run.Length > 0 && layout.NeedsBow(fromBus, toBus) ? Math.Min(0.25, Margin * 1.4 / run.Length) : 0;
        return new Course(from, to, new ScreenVector(run.Y, -run.X) * share);
    }
}

/// <summary>The way that a line takes in a drawing.</summary>
/// <param name="Bow">How far its middle lies off the straight.</param>
internal sealed record Course(ScreenPoint From, ScreenPoint To, ScreenVector Bow)
{
    public ScreenPoint At(double share) => From + ((To - From) * share) + (Bow * (4 * share * (1 - share)));

    public Html ToPath()
    {
        var control = At(0.5) + Bow;
        return Bow.Length == 0
            ? Html.Of($"M{From.X:0.#} {From.Y:0.#}L{To.X:0.#} {To.Y:0.#}")
            : Html.Of($"M{From.X:0.#} {From.Y:0.#}Q{control.X:0.#} {control.Y:0.#} {To.X:0.#} {To.Y:0.#}");
    }
}
