using MathNet.Numerics.Statistics;

namespace Stormline.Studies.Impact.Records;

/// <summary>A row of the record, and what the model makes of its storm at its place.</summary>
/// <param name="PeakGustMph">The modelled gust there.</param>
internal sealed record PlaceImpact(string Storm, string Place, ObservedOutage Observed, double PeakGustMph)
{
    /// <summary>This and the figures below are null for a place that a run which was cut short did not reach.</summary>
    public Spread? PeakOutShare { get; init; }

    public Spread? HoursToHalf { get; init; }

    public Spread? HoursToTenth { get; init; }
}

/// <summary>How near the model comes to the record. Places with no customers are left out.</summary>
/// <param name="MeanAbsoluteError">Of the mean peak share out.</param>
/// <param name="BandCoverage">The share of the places that lie in their band from 10 to 90%.</param>
/// <param name="ObservedHoursToTenth">The median of the places that have such a time, and had anyone out.</param>
/// <param name="PredictedHoursToTenth">The median of the same places' means.</param>
internal sealed record Agreement(
    int Places,
    double MeanAbsoluteError,
    double BandCoverage,
    double ObservedOut,
    double PredictedOut,
    double? ObservedHoursToTenth,
    double? PredictedHoursToTenth
)
{
    /// <summary>Null for all storms together.</summary>
    public string? Storm { get; init; }

    public IReadOnlyList<Agreement> Storms { get; init; } = [];

    /// <returns>Null where no place can be compared.</returns>
    public static Agreement? Of(IEnumerable<PlaceImpact> places)
    {
        var known = places.Where(place => place is { PeakOutShare: not null, Observed.Customers: > 0 }).ToList();
        var storms = known
            .GroupBy(place => place.Storm, StringComparer.OrdinalIgnoreCase)
            .Select(storm => Over([.. storm]) with { Storm = storm.Key });
        return known.Count == 0 ? null : Over(known) with { Storms = [.. storms] };
    }

    private static Agreement Over(List<PlaceImpact> places)
    {
        var timed = places.FindAll(place => place.Observed is { HoursToTenth: not null, PeakOut: > 0 });
        return new Agreement(
            places.Count,
            places.Average(place => Math.Abs(place.PeakOutShare!.Mean - place.Observed.PeakOutShare)),
            places.Average(place => place.PeakOutShare!.Holds(place.Observed.PeakOutShare) ? 1.0 : 0),
            places.Sum(place => place.Observed.PeakOut),
            places.Sum(place => place.PeakOutShare!.Mean * place.Observed.Customers),
            timed.Count == 0 ? null : timed.Select(place => place.Observed.HoursToTenth).Median(),
            timed.Count == 0 ? null : timed.Select(place => place.HoursToTenth!.Mean).Median()
        );
    }
}
