using Stormline.Inputs;
using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Dispatch;

namespace Stormline.Reports.Restoration;

/// <summary>For each microgrid, a row for each load and a cell for each step, with the weightiest loads on top.</summary>
internal sealed class LoadGrid(RestorationResult result)
{
    private const int MostRows = 150;
    private const int LongestName = 14;
    private const int MostTimeLabels = 5;
    private const double Width = 460;
    private const double LabelWidth = 190;
    private const double RowHeight = 15;

    private readonly Timeline timeline = Timeline.Of(result.Request);
    private readonly double cellWidth = (Width - LabelWidth) / result.Outage.Steps.Count;

    public Html ToHtml() =>
        Blocks.SideBySide(
            result.Outage.Loads.Index().GroupBy(load => load.Item.Microgrid).Select(own => Figure(own.Key, [.. own])));

    private static string ColourOf(char letter) => letter switch
    {
        StepRecord.Served => Palette.Blue,
        StepRecord.Dropped => Palette.Red,
        _ => Palette.Faint,
    };

    private Html Figure(string microgrid, List<(int Index, ShownLoad Item)> loads)
    {
        var shown = loads.OrderByDescending(load => load.Item.Weight)
            .ThenBy(load => load.Item.PeakKw).Take(MostRows).ToList();
        var title = shown.Count < loads.Count
            ? $"{microgrid}: the first {shown.Count} of {Words.Count(loads.Count, "load")}"
            : microgrid;
        var every = (int)Math.Ceiling((double)result.Outage.Steps.Count / MostTimeLabels);
        var times = Enumerable.Range(0, result.Outage.Steps.Count).Where(step => step % every == 0)
            .Select(step =>
                Html.Of($"<text x=\"{LabelWidth + (step * cellWidth):0.#}\" y=\"11\">{timeline.Clock(step)}</text>"));
        var legend = new[] { StepRecord.Served, StepRecord.Dropped, StepRecord.Off }.Select(letter => Blocks.LegendEntry(
            Words.Capitalized(RestorationTables.StateOf(letter)),
            Html.Of($"<rect x=\"-8\" y=\"-6\" width=\"16\" height=\"12\" fill=\"{ColourOf(letter)}\"/>")));
        return Blocks.Figure(title, legend, Html.Of(
            $"<svg viewBox=\"0 0 {Width} {RowHeight * (shown.Count + 1)}\" role=\"img\" aria-label=\"{title}\" "
            + $"font-size=\"11\" fill=\"{Palette.Ink}\">"
            + $"{times}{shown.Select((load, row) => Row(load.Index, load.Item, RowHeight * (row + 1)))}</svg>"));
    }

    private Html Row(int index, ShownLoad load, double top)
    {
        var label = $"{Plot.Printable(Excerpt.Of(load.Name, LongestName))}, weight {Words.Number(load.Weight)}, "
            + $"{Words.Number(load.PeakKw)} kW";
        var cells = result.Outage.Steps.Select((step, column) => Html.Of(
            $"<rect x=\"{LabelWidth + (column * cellWidth):0.#}\" y=\"{top}\" "
            + $"width=\"{0.94 * cellWidth:0.#}\" height=\"{RowHeight - 2}\" "
            + $"fill=\"{ColourOf(step.Loads[index])}\"/>"));
        return Html.Of($"<text x=\"{LabelWidth - 6}\" y=\"{top + 10}\" text-anchor=\"end\">{label}</text>{cells}\n");
    }
}
