using Stormline.Inputs;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Impact.Records;

/// <summary>A row of the record, with its storm's track as seen from its place.</summary>
internal sealed class PastOutage(ObservedOutage observed, Forecast track, WindOptions options)
{
    private const double FarKm = 1500;

    private readonly Lazy<WindHistory> wind = new(() => track.Draw(default, options).Wind.AtCentre);

    public ObservedOutage Observed => observed;

    public Forecast Track => track;

    public WindHistory Wind => wind.Value;

    public static List<PastOutage> ReadAll(ImpactRequest request, InputFiles files, List<string> warnings)
    {
        var errors = new InputErrors();
        var rows = errors.Try(() => ObservedTable.Read(files.Open(request.Observed!, "$.observed"), warnings));
        var trackOf = errors.Try(() =>
            request.Scenarios is { Forecast: { } path, File: null, Storm: null }
                ? TrackFile.Open(files.Open(path, "$.scenarios.forecast"))
                : throw new InputException(
                    "$.scenarios",
                    "The storms of observed are looked up in forecast. Name a HURDAT2 file there, and no file or storm."
                )
        );
        if (rows is null || trackOf is null)
        {
            throw errors.ToException();
        }

        // Each storm keeps the spelling of its first row.
        var storms = new Dictionary<string, (string Name, Forecast Track)>(StringComparer.OrdinalIgnoreCase);
        foreach (var (first, source) in rows.DistinctBy(row => row.Outage.Storm, storms.Comparer))
        {
            errors.Try(() => storms.Add(first.Storm, (first.Storm, Replay(trackOf, first, source))));
        }

        errors.ThrowIfAny();
        var placed = rows.ConvertAll(row =>
        {
            var (name, track) = storms[row.Outage.Storm];
            var outage = row.Outage with { Storm = name };
            return (Outage: outage, Track: track.At(outage.Latitude, outage.Longitude), row.Source);
        });
        warnings.AddRange(storms.Values.SelectMany(storm => storm.Track.Track.Warnings));
        NameList.Warn(
            warnings,
            "West is negative, and these rows lie far from their storm's track",
            placed.Where(row => row.Track.NearestKm > FarKm).Select(row => row.Source)
        );
        var record = placed.ConvertAll(row => new PastOutage(row.Outage, row.Track, request.Scenarios.Wind));
        return request.Calibrate && !record.Exists(past => past.Observed.Customers > 0 && past.Wind.PeakGustMph > 0)
            ? throw new InputException("$.calibrate", "No storm of observed brings wind to its places. Nothing fits.")
            : record;
    }

    public PlaceImpact Unreached() => new(observed.Storm, observed.Place, observed, Math.Round(Wind.PeakGustMph, 1));

    /// <param name="storms">Equally likely.</param>
    public PlaceImpact With(IReadOnlyList<StormImpact> storms) =>
        Unreached() with
        {
            PeakOutShare = Spread.Of(storms, storm => storm.PeakOutShare, _ => 1),
            HoursToHalf = Spread.Of(storms, storm => storm.HoursToHalf, _ => 1),
            HoursToTenth = Spread.Of(storms, storm => storm.HoursToTenth, _ => 1),
        };

    private static Forecast Replay(Func<string?, StormTrack> trackOf, ObservedOutage outage, string source)
    {
        try
        {
            return Forecast.Replay(trackOf(outage.Storm), outage.Latitude, outage.Longitude);
        }
        catch (InputException exception) when (exception.Message.Contains(TrackFile.Selector, StringComparison.Ordinal))
        {
            throw new InputException(
                source,
                $"'{Excerpt.Of(outage.Storm)}' names no one storm of scenarios.forecast. Use an id such as AL092022."
            );
        }
    }
}
