using OxyPlot;
using Stormline.Inputs;
using Stormline.Reports.Pages;
using Stormline.Studies.Networks;

namespace Stormline.Reports.Maps;

/// <summary>
/// A feeder drawn in layers. Later layers lie on top, empty ones are left out, and those with a name are in the legend.
/// </summary>
internal sealed class FeederMap
{
    private const int LongestLabel = 24;

    // Beyond these a map would be a blot, or slow to open.
    private const int MostFullSizeMarks = 120;
    private const int MostTitledLines = 1500;
    private const int MostNamedBuses = 600;
    private const int MostBusesAlwaysNamed = 40;

    private readonly MapLayout layout;
    private readonly FeederOutline feeder;
    private readonly bool half;
    private readonly MapFrame frame;
    private readonly LabelSpace space;
    private readonly List<Html> layers = [];
    private readonly List<(MapMark Mark, double Radius)> marked = [];
    private readonly Dictionary<string, double> rowEnds = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string Name, Html Entry)> legend = [];

    /// <param name="half">For a map in <see cref="SideBySide"/>, which has no legend of its own.</param>
    public FeederMap(MapLayout layout, bool half = false)
    {
        (this.layout, feeder, this.half) = (layout, layout.Feeder, half);
        frame = new MapFrame(layout, half);
        space = new LabelSpace(frame.Width, frame.Height);
    }

    /// <summary>Marks that share a bus stand in a row, for maps on which none may hide another.</summary>
    public bool LinesUpMarks { get; init; }

    private bool IsSmall => feeder.Buses.Count <= MostBusesAlwaysNamed;

    private bool IsLarge => feeder.Buses.Count > MostNamedBuses;

    /// <summary>Several small maps under one legend. Nothing when there are none.</summary>
    public static Html SideBySide(IReadOnlyList<(string Title, FeederMap Map)> maps)
    {
        var entries = maps.SelectMany(one => one.Map.legend).DistinctBy(entry => entry.Name);
        var figures = maps.Select(one => one.Map.ToHtml(one.Title));
        return maps.Count == 0
            ? Html.Empty
            : Html.Of($"{Legend.Of(entries.Select(entry => entry.Entry))}{Blocks.SideBySide(figures)}");
    }

    /// <param name="note">Follows each line's name when the pointer rests on it.</param>
    public FeederMap Lines(string? name, Stroke stroke, IEnumerable<BranchOutline> lines, string note = "")
    {
        var all = lines.Select(line => (Title: line.Name + note, Course: frame.Between(line.From, line.To))).ToList();
        all.ForEach(line => space.AddLine(line.Course));
        var paths =
            all.Count <= MostTitledLines && !half
                ? all.Select(line => Html.Of($"<path d=\"{line.Course.ToPath()}\"><title>{line.Title}</title></path>"))
                : [Html.Of($"<path d=\"{all.Select(line => line.Course.ToPath())}\"/>")];
        var thinner = stroke with { Width = stroke.Width * (half ? 0.75 : 1) * (IsLarge ? 0.65 : 1) };
        var sample = stroke.Around(Html.Trusted("<path d=\"M-12 0H12\"/>"));
        return Add(name, all.Count, thinner.Around(Html.Of($"{paths}")), sample);
    }

    public FeederMap Marks(string? name, Symbol symbol, IEnumerable<MapMark> marks)
    {
        var all = marks.ToList();
        var scale = (half ? 0.8 : 1) * (all.Count > MostFullSizeMarks ? 0.6 : 1);
        var drawn = symbol.Draw(scale);
        var placed = new List<Html>();
        foreach (var mark in all)
        {
            var radius = scale * symbol.Size;
            var shift = LinesUpMarks && name is not null ? NextInRow(mark.Bus, radius) : 0;
            marked.Add((mark, radius));
            space.AddMark(PlaceOf(mark) + new ScreenVector(shift, 0), radius);
            var shifted = shift == 0 ? drawn : Html.Of($"<g transform=\"translate({shift:0.#})\">{drawn}</g>");
            placed.Add(At(PlaceOf(mark), Html.Of($"<title>{mark.Title}</title>{shifted}")));
        }

        return Add(name, all.Count, Html.Of($"{placed}"), (symbol with { Size = Math.Min(symbol.Size, 7) }).Draw());
    }

    public FeederMap OpenTies() => Lines("Open tie", Stroke.Open, feeder.OfKind(BranchKind.Tie));

    /// <summary>A dot on each bus of a small feeder, to show what the names belong to.</summary>
    public FeederMap Buses() =>
        Marks(
            null,
            new Symbol(Shape.Circle, Palette.Ink, 2.8),
            IsSmall ? feeder.Buses.Select(bus => new MapMark(bus.Name, bus.Name)) : []
        );

    public FeederMap Substation() =>
        Marks(
            "Substation",
            new Symbol(Shape.Diamond, Palette.Ink, 8),
            [new MapMark(feeder.Buses[0].Name, $"Substation {feeder.Buses[0].Name}")]
        );

    public Html ToHtml(string title)
    {
        var drawing = Blocks.Drawing(title, frame.Width, frame.Height, Html.Of($"{layers}{Labels()}"));
        var zoom = IsSmall ? Html.Empty : Html.Trusted("<label><input type=\"checkbox\"> Enlarge</label>");
        var note =
            layout.IsDiagram && !half
                ? Blocks.Note("The buses have no coordinates, so this is a diagram and not to scale.")
                : Html.Empty;
        return Blocks.Figure(
            title,
            half ? [] : legend.Select(entry => entry.Entry),
            Html.Of($"<div class=\"map\">{zoom}{drawing}</div>{note}")
        );
    }

    private static Html At(ScreenPoint point, Html content) =>
        Html.Of($"<g transform=\"translate({point.X:0.#} {point.Y:0.#})\"><g class=\"mark\">{content}</g></g>");

    private static Html Text(ScreenPoint point, string text, ScreenVector offset) =>
        At(point, Html.Of($"<text x=\"{offset.X:0}\" y=\"{offset.Y:0}\">{text}</text>"));

    // Marks' labels come first. A small feeder then names every bus, and a middling one does when it is enlarged.
    private IEnumerable<Html> Labels()
    {
        var radii = marked
            .Where(one => one.Mark.Toward is null)
            .ToLookup(one => one.Mark.Bus, one => one.Radius, StringComparer.OrdinalIgnoreCase);
        var named = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (mark, radius) in marked.Where(one => one.Mark.Label is not null))
        {
            if (mark.Toward is not null || named.Add(mark.Bus) || mark.Label != mark.Bus)
            {
                yield return Label(PlaceOf(mark), mark.Label!, radius);
            }
        }

        var unnamed = feeder.Buses.Select(bus => bus.Name).Where(bus => !named.Contains(bus));
        var enlarged = unnamed.Select(bus => Text(frame[bus], Excerpt.Of(bus, LongestLabel), new(6, -6)));
        yield return IsSmall ? Html.Of($"{unnamed.Select(bus => Label(frame[bus], bus, radii[bus].Append(3).Max()))}")
        : half || IsLarge ? Html.Empty
        : Html.Of($"<g class=\"detail\">{enlarged}</g>");
    }

    private Html Label(ScreenPoint point, string label, double radius)
    {
        var text = Excerpt.Of(label, LongestLabel);
        return space.Take(point, text, radius + 3) is { } offset ? Text(point, text, offset) : Html.Empty;
    }

    private ScreenPoint PlaceOf(MapMark mark) => frame.Between(mark.Bus, mark.Toward ?? mark.Bus).At(mark.Along);

    private double NextInRow(string bus, double radius)
    {
        var shift = rowEnds.TryGetValue(bus, out var end) ? end + (0.6 * radius) : 0;
        rowEnds[bus] = shift + radius;
        return shift;
    }

    private FeederMap Add(string? name, int count, Html layer, Html sample)
    {
        if (count > 0)
        {
            layers.Add(layer);
            legend.AddRange(name is null ? [] : [(name, Legend.Entry(name, sample))]);
        }

        return this;
    }
}
