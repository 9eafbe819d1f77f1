using System.Text.Json;
using Stormline.Reports.Pages;
using Stormline.Studies;
using Stormline.Studies.Networks;
using Stormline.Studies.Running;

namespace Stormline.Reports.Maps;

/// <summary>A plan's table as RFC 7946 GeoJSON: a feature for each row, with the row's columns as properties.</summary>
internal static class PlanGeoJson
{
    /// <summary>No file where the feeder's coordinates are not geographic.</summary>
    /// <param name="busesOf">The bus of a point, the two of a line, or none for a row that has no place.</param>
    public static IEnumerable<OutputFile> ToGeoJson<TRow>(
        this ReportTable<TRow> table,
        FeederOutline feeder,
        Func<TRow, IEnumerable<string>> busesOf
    )
    {
        if (!feeder.Geographic)
        {
            return [];
        }

        var places = Places(feeder);
        var features = table
            .Records()
            .Select(record =>
            {
                var ends = busesOf(record.Row).Select(bus => places.GetValueOrDefault(bus)).ToList();
                record.Values["approximate"] = ends.Exists(end => end is { IsBorrowed: true });
                return new
                {
                    type = "Feature",
                    geometry = Geometry(ends),
                    properties = record.Values,
                };
            });
        var collection = new { type = "FeatureCollection", features };
        return [new("plan.geojson", JsonSerializer.Serialize(collection, StudyJson.Indented))];
    }

    // A line of no length, as many a switch is, would be invalid and invisible in a GIS.
    private static object? Geometry(List<Place?> ends) =>
        ends switch
        {
            [{ } from, { } to] when !from.Position.SequenceEqual(to.Position) => new
            {
                type = "LineString",
                coordinates = new[] { from.Position, to.Position },
            },
            [{ } at, ..] => new { type = "Point", coordinates = at.Position },
            _ => null,
        };

    // Coordinate files often leave out regulators' and customers' buses. They borrow from the nearest bus that is in.
    private static Dictionary<string, Place> Places(FeederOutline feeder)
    {
        var places = feeder
            .Buses.Where(bus => bus is { X: not null, Y: not null } and not { X: 0, Y: 0 })
            .ToDictionary(
                bus => bus.Name,
                bus => new Place([bus.X!.Value, bus.Y!.Value], false),
                StringComparer.OrdinalIgnoreCase
            );
        var neighbours = feeder.Branches.Neighbours();
        var waiting = new Queue<string>(places.Keys);
        while (waiting.TryDequeue(out var from))
        {
            foreach (var bus in neighbours[from].Where(bus => !places.ContainsKey(bus)))
            {
                places[bus] = places[from] with { IsBorrowed = true };
                waiting.Enqueue(bus);
            }
        }

        return places;
    }

    /// <param name="Position">Longitude, then latitude.</param>
    private sealed record Place(double[] Position, bool IsBorrowed);
}
