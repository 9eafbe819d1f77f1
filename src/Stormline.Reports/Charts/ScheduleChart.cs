using OxyPlot;
using OxyPlot.Series;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Charts;

/// <summary>A stretch of time in one row of a schedule.</summary>
/// <param name="Row">From 0, at the top.</param>
/// <param name="Label">Written in the bar, where it fits.</param>
internal sealed record Spell(int Row, double From, double To, string Label = "");

/// <summary>Named rows, with bars along a time axis.</summary>
/// <param name="time">With both its ends.</param>
/// <param name="half">For a chart in <see cref="Blocks.SideBySide"/>. Its rows lie closer.</param>
internal sealed class ScheduleChart(string title, Scale time, IReadOnlyList<string> rows, bool half = false)
{
    private const double HalfBar = 0.42;
    private const double AxisHeight = 60;
    private const double LettersAcross = 105;

    private readonly PlotModel model = Plot.NewModel(time, Scale.Named("", [.. rows.Reverse()]));
    private readonly List<Html> legend = [];

    public ScheduleChart Bars(string name, string colour, IEnumerable<Spell> spells)
    {
        var bars = new RectangleBarSeries
        {
            FillColor = OxyColor.Parse(colour),
            StrokeColor = OxyColors.White,
            TextColor = OxyColors.White,
        };
        foreach (var (row, from, to, label) in spells)
        {
            var middle = rows.Count - 1 - row;
            var fits = label.Length <= LettersAcross * (to - from) / (time.Maximum - time.Minimum);
            bars.Items.Add(
                new RectangleBarItem(from, middle - HalfBar, to, middle + HalfBar)
                {
                    Title = fits ? Plot.Printable(label) : "",
                }
            );
        }

        model.Series.Add(bars);
        legend.Add(Legend.Patch(name, colour));
        return this;
    }

    public Html ToHtml()
    {
        model.DefaultFontSize = half ? 12 : model.DefaultFontSize;
        model.Axes[1].MajorGridlineStyle = LineStyle.None;
        var height = AxisHeight + (rows.Count * (half ? 15 : 28));
        return Blocks.Figure(title, legend.Count > 1 ? legend : [], Plot.ToSvg(model, title, half, height));
    }
}
