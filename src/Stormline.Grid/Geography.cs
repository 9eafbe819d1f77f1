namespace Stormline.Grid;

/// <summary>Tells longitudes and latitudes from the x and y of a drawing or a projection.</summary>
internal static class Geography
{
    private const double FeetPerDegree = 364_800;
    private const double WidestFeederDegrees = 3;

    // Read as degrees, a drawing in miles makes its lines 69 times too long, and one in shorter units longer still.
    private const double MostStretch = 20;

    /// <summary>Whether the buses' positions are degrees. A bus at 0,0 counts as having none.</summary>
    public static bool IsGeographic(this Feeder feeder)
    {
        var points = feeder.Buses.Select(PlaceOf).OfType<Point>().ToList();
        return points.Count > 0
            && points.TrueForAll(point => Math.Abs(point.X) <= 180 && Math.Abs(point.Y) <= 90)
            && (points.TrueForAll(point => point.SaidToBeDegrees) || (LieLikeAFeeder(points) && LengthsFit(feeder)));
    }

    /// <summary>Null for a bus with no position, or at 0,0.</summary>
    public static Point? PlaceOf(Bus bus) => bus.Position is { X: 0, Y: 0 } ? null : bus.Position;

    // A drawing lies near its origin. Much of America, with its columns swapped, would lie in Antarctica.
    private static bool LieLikeAFeeder(List<Point> points)
    {
        var extent = Math.Max(
            points.Max(point => point.X) - points.Min(point => point.X),
            points.Max(point => point.Y) - points.Min(point => point.Y)
        );
        return extent is > 0 and < WidestFeederDegrees
            && points.TrueForAll(point => double.Hypot(point.X, point.Y) > 5 && point.Y is > -60 and < 72);
    }

    private static bool LengthsFit(Feeder feeder)
    {
        var (onEarthFt, statedFt) = (0.0, 0.0);
        foreach (var line in feeder.Lines.Where(line => !line.IsSwitch))
        {
            if (PlaceOf(feeder.Buses[line.From.Bus]) is { } from && PlaceOf(feeder.Buses[line.To.Bus]) is { } to)
            {
                var east = (to.X - from.X) * Math.Cos(double.DegreesToRadians(from.Y));
                onEarthFt += FeetPerDegree * double.Hypot(east, to.Y - from.Y);
                statedFt += line.LengthFt;
            }
        }

        return onEarthFt < MostStretch * statedFt;
    }
}
