using OxyPlot;
using Stormline.Studies.Networks;

namespace Stormline.Reports.Maps;

/// <summary>
/// Where each bus is drawn: at its coordinates, beside a neighbour that has some, or in a diagram of the tree.
/// </summary>
internal sealed class MapLayout
{
    private readonly Dictionary<string, int> places;
    private readonly ILookup<int, int> neighbours;
    private readonly DataPoint[] points;

    public MapLayout(FeederOutline feeder)
    {
        var buses = feeder.Buses;
        places = buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index, StringComparer.OrdinalIgnoreCase);

        // Ties do not shape the tree.
        neighbours = feeder
            .NormallyClosed()
            .Neighbours()
            .SelectMany(bus => bus, (bus, other) => (From: places[bus.Key], To: places[other]))
            .ToLookup(pair => pair.From, pair => pair.To);
        var given = Given(feeder);
        var known = given.OfType<DataPoint>().ToList();
        IsDiagram = known.Count * 4 < buses.Count || Extent(known) == 0;
        points = IsDiagram ? TreeLayout.Place(buses.Count, neighbours) : Completed(given, neighbours);
        Feeder = feeder;
    }

    public FeederOutline Feeder { get; }

    /// <summary>The feeder has too few coordinates, and distances mean nothing.</summary>
    public bool IsDiagram { get; }

    public IReadOnlyList<DataPoint> Points => points;

    public DataPoint this[string bus] => points[places[bus]];

    /// <summary>A diagram leaves no room for ties, so a straight one could run through other buses.</summary>
    public bool NeedsBow(string from, string to) => IsDiagram && !neighbours[places[from]].Contains(places[to]);

    // Far from the origin, a bus at 0,0 is one whose place is unknown. A degree of longitude is the shorter one.
    private static DataPoint?[] Given(FeederOutline feeder)
    {
        DataPoint?[] given =
        [
            .. feeder.Buses.Select(bus => bus is { X: { } x, Y: { } y } ? new DataPoint(x, y) : (DataPoint?)null),
        ];
        var others = given.OfType<DataPoint>().Where(point => point is not { X: 0, Y: 0 }).ToList();
        var isFar = others.Count >= 3 && double.Hypot(others[0].X, others[0].Y) > 10 * Extent(others);
        var shrink = feeder.Geographic ? Math.Cos(double.DegreesToRadians(others.FirstOrDefault().Y)) : 1;
        return !isFar && !feeder.Geographic
            ? given
            : Array.ConvertAll(given, point =>
                point is { } at and not { X: 0, Y: 0 } ? new DataPoint(at.X * shrink, at.Y) : (DataPoint?)null
            );
    }

    // Spreads out from the buses that have a place. One between two goes midway, and any other a short way off.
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
                    around.Average(at => at.Y) + (offset * sin)
                );
                waiting.Enqueue(bus);
            }
        }

        var (left, bottom) = (known.Min(point => point.X), known.Min(point => point.Y));
        var strays = 0;
        return [.. given.Select(point => point ?? new DataPoint(left + (step * strays++), bottom - (2 * step)))];
    }

    private static double Extent(IEnumerable<DataPoint> points) =>
        points.ToList() is { Count: > 0 } all
            ? Math.Max(
                all.Max(point => point.X) - all.Min(point => point.X),
                all.Max(point => point.Y) - all.Min(point => point.Y)
            )
            : 0;
}
