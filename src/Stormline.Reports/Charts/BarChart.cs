using OxyPlot;
using OxyPlot.Series;
using Stormline.Inputs;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Charts;

/// <summary>Upright bars for each category, side by side or stacked.</summary>
internal sealed class BarChart(string title, string categoryTitle, IReadOnlyList<string> categories, Scale y)
{
    private const double GroupWidth = 0.78;
    private const int LettersAcross = 100;
    private const int LongestLabel = 20;

    private readonly List<(string Name, double[] Values, string Colour)> series = [];

    public bool Stacked { get; init; }

    /// <param name="values">One for each category.</param>
    /// <param name="colour">The next of the <see cref="Palette"/> when left out.</param>
    public BarChart Bars(string name, IEnumerable<double> values, string? colour = null)
    {
        series.Add((name, [.. values], colour ?? Palette.At(series.Count)));
        return this;
    }

    public Html ToHtml()
    {
        var values = series.SelectMany(bars => bars.Values).ToList();
        var scale = y with
        {
            Minimum = y.Minimum ?? (values.TrueForAll(value => value >= 0) ? 0 : null),
            Maximum = y.Maximum ?? (values.TrueForAll(value => value == 0) ? 1 : null),
        };
        var model = Plot.NewModel(Categories(), scale);

        var width = Stacked ? GroupWidth : GroupWidth / series.Count;
        foreach (var (place, (_, heights, colour)) in series.Index())
        {
            var bars = new RectangleBarSeries { FillColor = OxyColor.Parse(colour), StrokeThickness = 0 };
            for (var category = 0; category < categories.Count; category++)
            {
                var left = category - (GroupWidth / 2) + (Stacked ? 0 : place * width);
                var foot = Stacked ? series.Take(place).Sum(below => below.Values[category]) : 0;
                bars.Items.Add(new RectangleBarItem(left, foot, left + width, foot + heights[category]));
            }

            model.Series.Add(bars);
        }

        var legend = series.Select(bars => Legend.Patch(bars.Name, bars.Colour));
        return Blocks.Figure(title, series.Count > 1 ? legend : [], Plot.ToSvg(model, title, half: false));
    }

    // Where labels would overlap, only every few are written.
    private Scale Categories()
    {
        var labels = categories.Select(category => Excerpt.Of(category, LongestLabel)).ToList();
        var letters = labels.Count * (labels.Select(label => label.Length).DefaultIfEmpty().Max() + 1.0);
        return Scale.Named(categoryTitle, labels) with { Step = Math.Max(1, Math.Ceiling(letters / LettersAcross)) };
    }
}
