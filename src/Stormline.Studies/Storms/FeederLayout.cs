using MathNet.Numerics.Statistics;
using Stormline.Grid;
using Stormline.Studies.Networks;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Storms;

/// <summary>Where a feeder's lines stand around its centre, which is the median of its buses' positions.</summary>
internal static class FeederLayout
{
    private const double KmPerFt = 0.0003048;

    /// <summary>Null unless the feeder has longitudes and latitudes.</summary>
    public static Site? OwnSite(Feeder feeder) =>
        feeder.IsGeographic() && Centre(feeder) is { } centre
            ? new Site { Latitude = Math.Round(centre.Y, 4), Longitude = Math.Round(centre.X, 4) }
            : null;

    /// <summary>
    /// A drawing or a projection has north up, and the scale at which its lines have their stated lengths. A line
    /// with no position stands at the centre.
    /// </summary>
    public static RadialNetwork Placed(Feeder feeder, RadialNetwork network)
    {
        if (Centre(feeder) is not { } centre)
        {
            return network;
        }

        var kmPerUnit = feeder.IsGeographic() ? (double?)null : KmPerUnit(feeder, network);
        var lengthKm = KmPerFt * network.Lines.Sum(line => line.LengthFt);
        return network.With(
            [.. network.Lines.Select((line, index) => line with { Offset = Middle(Ends(feeder, index)) })],
            network.Loads
        );

        Offset Middle(List<Point> ends)
        {
            // A bus that is further away than all the lines could reach is misplaced.
            var ways = ends.Select(WayTo).Where(way => way.DistanceKm() <= lengthKm).ToList();
            return ways.Count == 0 ? default : ways[0].Towards(ways[^1], 0.5);
        }

        Offset WayTo(Point point) =>
            kmPerUnit is { } scale
                ? new Offset(scale * (point.X - centre.X), scale * (point.Y - centre.Y))
                : new Place(centre.Y, centre.X).WayTo(new Place(point.Y, point.X));
    }

    // The median, since a drawing stretches its short lines. With no line to go by, all meet one wind.
    private static double KmPerUnit(Feeder feeder, RadialNetwork network) =>
        (
            from line in network.Lines.Index()
            let ends = Ends(feeder, line.Index)
            where line.Item.IsOverhead && ends.Count == 2 && ends[0] != ends[1]
            select KmPerFt * line.Item.LengthFt / double.Hypot(ends[0].X - ends[1].X, ends[0].Y - ends[1].Y)
        )
            .DefaultIfEmpty()
            .Median();

    private static Point? Centre(Feeder feeder) =>
        Positions(feeder.Buses) is { Count: > 0 } points
            ? new Point(points.Select(point => point.X).Median(), points.Select(point => point.Y).Median())
            : null;

    private static List<Point> Ends(Feeder feeder, int line) =>
        Positions([feeder.Buses[feeder.Lines[line].From.Bus], feeder.Buses[feeder.Lines[line].To.Bus]]);

    private static List<Point> Positions(IEnumerable<Bus> buses) =>
        [.. buses.Select(Geography.PlaceOf).OfType<Point>()];
}
