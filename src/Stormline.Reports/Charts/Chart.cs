using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Charts;

/// <summary>
/// Lines, steps and dots against two scales. Lines differ in their dashes too, for a page printed in grey.
/// </summary>
internal sealed class Chart
{
    private const double Thickness = 2.2;
    private const int MostMarkedPoints = 25;

    private static readonly double[]?[] Dashes = [null, [8, 4], [2, 3], [10, 3, 2, 3]];

    private readonly string title;
    private readonly PlotModel model = Plot.NewModel();
    private readonly List<Html> legend = [];

    public Chart(string title, Scale x, Scale y)
    {
        this.title = title;
        model.Axes.Add(Plot.NewAxis(x, AxisPosition.Bottom));
        model.Axes.Add(Plot.NewAxis(y, AxisPosition.Left));
    }

    /// <param name="colour">The next of the <see cref="Palette"/> when left out.</param>
    public Chart Line(string name, IEnumerable<(double X, double Y)> points, string? colour = null)
    {
        var all = points.ToList();
        return Add(
            new LineSeries { MarkerType = all.Count <= MostMarkedPoints ? MarkerType.Circle : MarkerType.None },
            name,
            all,
            colour);
    }

    /// <summary>Each value holds until the next point.</summary>
    public Chart Steps(string name, IEnumerable<(double X, double Y)> points, string? colour = null)
    {
        var all = points.ToList();
        var corners = all.SelectMany((point, i) => i == 0 ? new[] { point } : [(point.X, all[i - 1].Y), point]);
        return Add(
            new LineSeries { MarkerType = all.Count == 1 ? MarkerType.Circle : MarkerType.None },
            name,
            corners,
            colour);
    }

    public Chart Dots(string name, IEnumerable<(double X, double Y)> points, string? colour = null)
    {
        colour ??= Palette.At(legend.Count);
        var series =
            new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 4, MarkerFill = OxyColor.Parse(colour) };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(series);
        legend.Add(Blocks.LegendEntry(name, Html.Of($"<circle r=\"4\" fill=\"{colour}\"/>")));
        return this;
    }

    /// <summary>An upright line with a label, as for a limit or a moment.</summary>
    public Chart Mark(string label, double x)
    {
        model.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = x,
            Text = Plot.Printable(label),
            Color = OxyColor.Parse(Palette.Grey),
            LineStyle = LineStyle.Dash,
        });
        return this;
    }

    /// <param name="half">For a chart in <see cref="Blocks.SideBySide"/>.</param>
    public Html ToHtml(bool half = false) =>
        Blocks.Figure(title, legend.Count > 1 ? legend : [], Plot.ToSvg(model, title, half));

    private Chart Add(LineSeries series, string name, IEnumerable<(double X, double Y)> points, string? colour)
    {
        colour ??= Palette.At(legend.Count);
        series.Color = series.MarkerFill = OxyColor.Parse(colour);
        series.StrokeThickness = Thickness;
        series.Dashes = Dashes[legend.Count % Dashes.Length];
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(series);

        var dashes = (series.Dashes ?? []).Select(length => Html.Of($"{length} "));
        legend.Add(Blocks.LegendEntry(
            name,
            Html.Of($"<path d=\"M-14 0H14\" stroke=\"{colour}\" stroke-width=\"{Thickness}\" "
                + $"stroke-dasharray=\"{dashes}\"/>")));
        return this;
    }
}
