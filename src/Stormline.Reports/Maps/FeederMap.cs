using OxyPlot;
using Stormline.Inputs;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Maps;

/// <summary>
/// A feeder drawn in layers, each with its entry in the legend. Later layers lie on top, and empty ones are left out.
/// </summary>
internal sealed class FeederMap
{
    private const double Margin = 30;
    private const double LetterWidth = 7;
    private const int LongestLabel = 24;

    // Beyond these a map would be a blot, or slow to open.
    private const int MostFullSizeMarks = 120;
    private const int MostTitledLines = 1500;
    private const int MostNamedBuses = 600;
    private const int MostBusesAlwaysNamed = 40;

    private readonly MapLayout layout;
    private readonly bool half;
    private readonly Func<DataPoint, ScreenPoint> project;
    private readonly (double Width, double Height) size;
    private readonly List<Html> layers = [];
    private readonly List<Html> labels = [];
    private readonly List<OxyRect> labelled = [];
    private readonly HashSet<string> labelledBuses = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string Name, Html Entry)> legend = [];

    /// <param name="half">For a map in <see cref="SideBySide"/>, which has no legend of its own.</param>
    public FeederMap(MapLayout layout, bool half = false)
    {
        (this.layout, this.half) = (layout, half);
        var (width, mostHeight) = half ? (472, 380) : (960, 620);
        var (left, top) = (layout.Points.Min(point => point.X), layout.Points.Max(point => point.Y));
        var (across, down) = (layout.Points.Max(point => point.X) - left, top - layout.Points.Min(point => point.Y));
        var (fitX, fitY) =
            ((width - (3 * Margin)) / Math.Max(across, 1e-12), (mostHeight - (2 * Margin)) / Math.Max(down, 1e-12));

        // A map keeps its proportions, and a diagram is stretched to be readable.
        var (scaleX, scaleY) = layout.IsDiagram
            ? (Math.Min(fitX, 150), Math.Min(fitY, 44))
            : (Math.Min(fitX, fitY), Math.Min(fitX, fitY));
        size = (width, (down * scaleY) + (2 * Margin));
        project = point => new ScreenPoint(
            ((width - (across * scaleX)) / 2) + ((point.X - left) * scaleX),
            Margin + ((top - point.Y) * scaleY));
    }

    /// <summary>Several small maps under one legend. Nothing when there are none.</summary>
    public static Html SideBySide(IReadOnlyList<(string Title, FeederMap Map)> maps)
    {
        var entries = maps.SelectMany(one => one.Map.legend).DistinctBy(entry => entry.Name).Select(entry => entry.Entry);
        var figures = maps.Select(one => one.Map.ToHtml(one.Title));
        return maps.Count == 0 ? Html.Empty : Html.Of($"{Blocks.Legend(entries)}{Blocks.SideBySide(figures)}");
    }

    /// <param name="name">Null for a layer that needs no legend.</param>
    public FeederMap Lines(string? name, Stroke stroke, IEnumerable<MapLine> lines)
    {
        var all = lines.ToList();
        var titled = all.Count <= MostTitledLines && !half && all.Exists(line => line.Title is not null);
        var paths = titled
            ? Html.Of($"{all.Select(line => Html.Of($"<path d=\"{Segment(line)}\"><title>{line.Title}</title></path>"))}")
            : Html.Of($"<path d=\"{all.Select(Segment)}\"/>");
        var thinner = half || layout.Points.Count > MostNamedBuses ? stroke with { Width = stroke.Width * 0.75 } : stroke;
        return Add(name, all.Count, thinner.Around(paths), stroke.Around(Html.Trusted("<path d=\"M-12 0H12\"/>")));
    }

    /// <param name="name">Null for a layer that needs no legend.</param>
    public FeederMap Marks(string? name, Symbol symbol, IEnumerable<MapMark> marks)
    {
        var all = marks.ToList();
        var drawn = symbol.Draw((half ? 0.8 : 1) * (all.Count > MostFullSizeMarks ? 0.6 : 1));
        foreach (var mark in all.Where(mark => mark.Label is not null))
        {
            var repeated = mark.Label == mark.Bus && labelledBuses.Contains(mark.Bus);
            if (!repeated && TryLabel(PlaceOf(mark), mark.Label!, symbol.Size + 3) && mark.Toward is null)
            {
                labelledBuses.Add(mark.Bus);
            }
        }

        var placed = all.Select(mark => At(PlaceOf(mark), Html.Of($"<title>{mark.Title}</title>{drawn}")));
        return Add(name, all.Count, Html.Of($"{placed}"), (symbol with { Size = Math.Min(symbol.Size, 7) }).Draw());
    }

    public Html ToHtml(string title)
    {
        var busNames = NameBuses();
        var svg = Html.Of(
            $"<svg class=\"drawing\" viewBox=\"0 0 {size.Width} {size.Height:0}\" role=\"img\" "
                + $"aria-label=\"{title}\">{layers}{labels}{busNames}</svg>");
        var zoom = layout.Points.Count > MostBusesAlwaysNamed
            ? Html.Trusted("<label><input type=\"checkbox\"> Enlarge</label>")
            : Html.Empty;
        var note = layout.IsDiagram && !half
            ? Blocks.Note("The buses have no coordinates, so this is a diagram and not to scale.")
            : Html.Empty;
        return Blocks.Figure(
            title,
            half ? [] : legend.Select(entry => entry.Entry),
            Html.Of($"<div class=\"map\">{zoom}<div class=\"viewport\">{svg}</div></div>{note}"));
    }

    private static Html At(ScreenPoint point, Html content) =>
        Html.Of($"<g transform=\"translate({point.X:0.#} {point.Y:0.#})\"><g class=\"mark\">{content}</g></g>");

    private static Html Text(ScreenPoint point, string text, double dx, double dy) =>
        At(point, Html.Of($"<text x=\"{dx:0}\" y=\"{dy:0}\">{text}</text>"));

    // A small feeder shows every bus's name, and a middling one shows them when it is enlarged.
    private Html NameBuses()
    {
        var unnamed = layout.Buses.Where(bus => !labelledBuses.Contains(bus));
        if (layout.Points.Count <= MostBusesAlwaysNamed)
        {
            unnamed.ToList().ForEach(bus => TryLabel(project(layout[bus]), bus, 5));
            return Html.Empty;
        }

        var names = unnamed.Select(bus => Text(project(layout[bus]), Excerpt.Of(bus, LongestLabel), 6, -6));
        return half || layout.Points.Count > MostNamedBuses ? Html.Empty : Html.Of($"<g class=\"detail\">{names}</g>");
    }

    // Takes the first corner of the point where the label covers no other, and stays on the map.
    private bool TryLabel(ScreenPoint point, string label, double gap)
    {
        var text = Excerpt.Of(label, LongestLabel);
        var (width, height) = (text.Length * LetterWidth, 12);
        var (right, left, above, below) = (gap, -gap - width, 2 - gap, gap + 8);
        foreach (var (dx, dy) in new[] { (right, above), (right, below), (left, above), (left, below) })
        {
            var box = new OxyRect(point.X + dx, point.Y + dy - height, width, height);
            if (box.Left > 0 && box.Right < size.Width && !labelled.Exists(other => other.Intersect(box).Width > 0))
            {
                labelled.Add(box);
                labels.Add(Text(point, text, dx, dy));
                return true;
            }
        }

        return false;
    }

    private ScreenPoint PlaceOf(MapMark mark)
    {
        var (from, bow, to) = Course(mark.Bus, mark.Toward ?? mark.Bus);
        return from + ((to - from) * mark.Along) + (bow * (4 * mark.Along * (1 - mark.Along)));
    }

    private Html Segment(MapLine line)
    {
        var (from, bow, to) = Course(line.From, line.To);
        var control = from + ((to - from) * 0.5) + (bow * 2);
        return bow.Length == 0
            ? Html.Of($"M{from.X:0.#} {from.Y:0.#}L{to.X:0.#} {to.Y:0.#}")
            : Html.Of($"M{from.X:0.#} {from.Y:0.#}Q{control.X:0.#} {control.Y:0.#} {to.X:0.#} {to.Y:0.#}");
    }

    // The bow is how far the line's middle lies off the straight, to the same side whichever end is named first.
    private (ScreenPoint From, ScreenVector Bow, ScreenPoint To) Course(string fromBus, string toBus)
    {
        var (from, to) = (project(layout[fromBus]), project(layout[toBus]));
        var run = (to.Y, to.X).CompareTo((from.Y, from.X)) > 0 ? to - from : from - to;
        var share = run.Length > 0 && layout.NeedsBow(fromBus, toBus) ? Math.Min(0.25, Margin * 1.4 / run.Length) : 0;
        return (from, new ScreenVector(run.Y, -run.X) * share, to);
    }

    private FeederMap Add(string? name, int count, Html layer, Html sample)
    {
        if (count > 0)
        {
            layers.Add(layer);
            if (name is not null)
            {
                legend.Add((name, Blocks.LegendEntry(name, sample)));
            }
        }

        return this;
    }
}
