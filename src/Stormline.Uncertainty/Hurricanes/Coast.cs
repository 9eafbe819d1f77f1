namespace Stormline.Uncertainty.Hurricanes;

/// <summary>The Gulf and Atlantic coast from Tampico to New Brunswick, to within some 30 km.</summary>
internal static class Coast
{
    // Where a track's winds turn from those of open water to those of land. An assumption.
    private const double LastSeaWindKm = 50;
    private const double FirstLandWindKm = 150;

    // Pairs of latitude and longitude.
    private static readonly Place[] Shore = Places([
        22.3, -97.8, 24.5, -97.7, 26.0, -97.2, 27.3, -97.4, 28.0, -96.9, 28.9, -95.3, 29.7, -93.9, 29.5, -92.3,
        29.1, -90.8, 29.2, -89.4, 30.3, -89.2, 30.3, -87.3, 30.3, -86.2, 29.7, -85.2, 30.1, -84.0, 29.1, -82.8,
        27.8, -82.8, 25.9, -81.7, 25.1, -81.1, 25.3, -80.3, 26.8, -80.0, 28.5, -80.6, 30.5, -81.4, 31.9, -81.0,
        33.1, -79.2, 33.9, -78.0, 34.7, -76.5, 35.6, -75.6, 37.0, -76.0, 38.8, -75.0, 40.4, -74.0, 41.3, -71.8,
        41.6, -70.0, 42.4, -70.9, 43.6, -70.2, 44.8, -67.0, 45.3, -65.5,
    ]);

    // The shore, closed far inland.
    private static readonly Place[] Land = [.. Shore, .. Places([47, -70, 50, -80, 50, -104, 22.3, -102])];

    /// <summary>The distance from this coast. It is 0 at sea, and in other parts of the world.</summary>
    public static double InlandKm(Place place) => IsOnLand(place) ? ShoreKm(place) : 0;

    /// <summary>The distance from this coast, or 0 on the land behind it.</summary>
    public static double SeawardKm(Place place) => IsOnLand(place) ? 0 : ShoreKm(place);

    /// <summary>
    /// The wind that a track reports at a place, as a share of gradient wind. Near the coast it is the wind over open
    /// water, and far inland it has already been slowed by the land.
    /// </summary>
    public static double ReportedShare(Place place) =>
        double.Lerp(
            WindField.SeaSurfaceFactor,
            WindField.LandSurfaceFactor,
            Math.Clamp((InlandKm(place) - LastSeaWindKm) / (FirstLandWindKm - LastSeaWindKm), 0, 1)
        );

    private static Place[] Places(double[] degrees) => [.. degrees.Chunk(2).Select(at => new Place(at[0], at[1]))];

    // From a place on land, a ray to the east crosses the outline an odd number of times.
    private static bool IsOnLand(Place place) =>
        int.IsOddInteger(
            Land.Zip(Land.Skip(1).Append(Land[0]), (from, to) => CrossesEastOf(place, from, to)).Count(does => does)
        );

    private static bool CrossesEastOf(Place place, Place from, Place to) =>
        (from.Latitude > place.Latitude) != (to.Latitude > place.Latitude)
        && double.Lerp(from.Longitude, to.Longitude, (place.Latitude - from.Latitude) / (to.Latitude - from.Latitude))
            > place.Longitude;

    private static double ShoreKm(Place place) =>
        Shore.Zip(Shore.Skip(1), (from, to) => DistanceKm(place.WayTo(from), from.WayTo(to))).Min();

    private static double DistanceKm(Offset start, Offset along) =>
        start.Towards(start.Plus(along), start.NearestShare(start.Plus(along))).DistanceKm();
}
