using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;
using Stormline.Reports.Pages;
using Points = System.Collections.Generic.IEnumerable<(double X, double Y)>;

namespace Stormline.Reports.Charts;

/// <summary>
/// Lines, steps and dots against two scales. Lines differ in their dashes too, for a page printed in grey. A series
/// with no colour takes the next of the <see cref="Palette"/>, and one with no name stays out of the legend.
/// </summary>
internal sealed class Chart(string title, Scale x, Scale y)
{
    private const double Thickness = 2.2;
    private const int MostMarkedPoints = 25;

    private static readonly double[][] Dashes =
    [
        [],
        [8, 4],
        [2, 3],
        [10, 3, 2, 3],
    ];

    private readonly PlotModel model = Plot.NewModel(x, y);
    private readonly List<Html> legend = [];
    private int lines;

    public Chart Line(string name, Points points, string? colour = null)
    {
        var all = points.ToList();
        return AddLine(name, all, colour, marked: all.Count <= MostMarkedPoints);
    }

    /// <summary>Each value holds until the next point.</summary>
    public Chart Steps(string name, Points points, string? colour = null) =>
        AddLine(name, Corners(points), colour, marked: false);

    /// <summary>The area between two lines of steps.</summary>
    public Chart Band(string name, Points low, Points high, string colour)
    {
        var band = new AreaSeries
        {
            Fill = OxyColor.Parse(colour),
            StrokeThickness = 0,
            MinimumSegmentLength = 0,
        };
        band.Points.AddRange(Corners(high).Select(point => new DataPoint(point.X, point.Y)));
        band.Points2.AddRange(Corners(low).Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(band);
        legend.Add(Legend.Patch(name, colour));
        return this;
    }

    public Chart Dots(string? name, Points points, string colour)
    {
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 3.5 };
        dots.MarkerFill = OxyColor.Parse(colour);
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(dots);
        legend.AddRange(name is null ? [] : [Legend.Dot(name, colour)]);
        return this;
    }

    /// <summary>A thin upright line, as for a threshold.</summary>
    public Chart Mark(string name, double at, string colour)
    {
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = at,
                Color = OxyColor.Parse(colour),
                LineStyle = LineStyle.Solid,
                StrokeThickness = 1.2,
            }
        );
        legend.Add(Legend.Entry(name, Html.Of($"<path d=\"M0-9V9\" stroke=\"{colour}\" stroke-width=\"1.5\"/>")));
        return this;
    }

    /// <param name="half">For a chart in <see cref="Blocks.SideBySide"/>.</param>
    public Html ToHtml(bool half = false) =>
        Blocks.Figure(title, legend.Count > 1 ? legend : [], Plot.ToSvg(model, title, half));

    private static Points Corners(Points points)
    {
        var all = points.ToList();
        return all.SelectMany((point, i) => i == 0 ? new[] { point } : [(point.X, all[i - 1].Y), point]);
    }

    private Chart AddLine(string name, Points points, string? colour, bool marked)
    {
        colour ??= Palette.At(lines);
        var dashes = Dashes[lines++ % Dashes.Length];
        var series = new LineSeries
        {
            Color = OxyColor.Parse(colour),
            MarkerFill = OxyColor.Parse(colour),
            MarkerType = marked ? MarkerType.Circle : MarkerType.None,
            StrokeThickness = Thickness,
            Dashes = dashes.Length > 0 ? dashes : null,

            // OxyPlot drops points that lie close together, which turns small steps into slopes.
            MinimumSegmentLength = 0,
        };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(series);
        legend.Add(Legend.Line(name, colour, Thickness, dashes));
        return this;
    }
}
