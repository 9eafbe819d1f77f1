using OxyPlot;
using Stormline.Studies.Networks;

namespace Stormline.Reports.Maps;

/// <summary>A bus, with its coordinates if it has any.</summary>
internal sealed record MapBus(string Name, double? X, double? Y);

/// <summary>Something between two buses.</summary>
/// <param name="Title">Shown when the pointer rests on it.</param>
internal sealed record MapLine(string From, string To, string? Title = null);

/// <summary>
/// Where each bus is drawn: at its coordinates, beside a neighbour that has some, or in a diagram of the tree.
/// </summary>
internal sealed class MapLayout
{
    private readonly Dictionary<string, int> places;
    private readonly ILookup<int, int> neighbours;
    private readonly DataPoint[] points;

    /// <param name="buses">The first is the root of a diagram.</param>
    /// <param name="lines">Those that are normally closed, so that ties do not shape the tree.</param>
    public MapLayout(IReadOnlyList<MapBus> buses, IEnumerable<MapLine> lines)
    {
        places = buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index, StringComparer.OrdinalIgnoreCase);
        neighbours = lines.SelectMany(line => new[] { (line.From, line.To), (From: line.To, To: line.From) })
            .ToLookup(pair => places[pair.From], pair => places[pair.To]);
        var given = Given(buses);
        IsDiagram = given.Count(point => point is not null) * 4 < buses.Count || Extent(given.OfType<DataPoint>()) == 0;
        points = IsDiagram ? TreeLayout.Place(buses.Count, neighbours) : Completed(given, neighbours);
    }

    /// <summary>The feeder has too few coordinates, and distances mean nothing.</summary>
    public bool IsDiagram { get; }

    public IReadOnlyList<DataPoint> Points => points;

    public IEnumerable<string> Buses => places.Keys;

    public DataPoint this[string bus] => points[places[bus]];

    /// <summary>A diagram leaves no room for ties, so a straight one could run through other buses.</summary>
    public bool NeedsBow(string from, string to) => IsDiagram && !neighbours[places[from]].Contains(places[to]);

    public static MapLayout Of(FeederOutline feeder) => new(
        [.. feeder.Buses.Select(bus => new MapBus(bus.Name, bus.X, bus.Y))],
        feeder.Branches.Where(branch => branch.Kind != BranchKind.Tie)
            .Select(branch => new MapLine(branch.From, branch.To)));

    private static DataPoint?[] Given(IReadOnlyList<MapBus> buses)
    {
        var given = buses.Select(bus => bus is { X: { } x, Y: { } y } ? new DataPoint(x, y) : (DataPoint?)null).ToArray();
        var others = given.OfType<DataPoint>().Where(point => point is not { X: 0, Y: 0 }).ToList();
        if (others.Count < 3 || double.Hypot(others[0].X, others[0].Y) <= 10 * Extent(others))
        {
            return given;
        }

        // Far from the origin, a bus at 0,0 is one whose place is unknown. A degree of longitude is the shorter one.
        var inDegrees = Extent(others) < 2
            && others.TrueForAll(point => Math.Abs(point.X) <= 180 && Math.Abs(point.Y) < 85);
        var shrink = inDegrees ? Math.Cos(double.DegreesToRadians(others[0].Y)) : 1;
        return [.. given.Select(point =>
            point is { } at and not { X: 0, Y: 0 } ? new DataPoint(at.X * shrink, at.Y) : (DataPoint?)null)];
    }

    // Spreads out from the buses that have a place. One between two of them goes midway, and any other a short way off.
    private static DataPoint[] Completed(DataPoint?[] given, ILookup<int, int> neighbours)
    {
        const double GoldenAngle = 2.39996;
        var known = given.OfType<DataPoint>().ToList();
        var step = 0.15 * Extent(known) / Math.Sqrt(given.Length);
        var waiting = new Queue<int>(Enumerable.Range(0, given.Length).Where(bus => given[bus] is not null));
        while (waiting.TryDequeue(out var from))
        {
            foreach (var bus in neighbours[from].Where(bus => given[bus] is null))
            {
                var around = neighbours[bus].Distinct().Select(other => given[other]).OfType<DataPoint>().ToList();
                var (sin, cos) = Math.SinCos(GoldenAngle * bus);
                var offset = around.Count == 1 ? step : 0;
                given[bus] = new DataPoint(
                    around.Average(at => at.X) + (offset * cos),
                    around.Average(at => at.Y) + (offset * sin));
                waiting.Enqueue(bus);
            }
        }

        var (left, bottom) = (known.Min(point => point.X), known.Min(point => point.Y));
        var strays = 0;
        return [.. given.Select(point => point ?? new DataPoint(left + (step * strays++), bottom - (2 * step)))];
    }

    private static double Extent(IEnumerable<DataPoint> points) => points.ToList() is { Count: > 0 } all
        ? Math.Max(
            all.Max(point => point.X) - all.Min(point => point.X),
            all.Max(point => point.Y) - all.Min(point => point.Y))
        : 0;
}
