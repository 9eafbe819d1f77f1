namespace Stormline.Studies.Networks;

/// <summary>The circle of a kVA rating, as a polygon of 32 sides inside it. It gives up at most 0.5%.</summary>
internal static class ApparentPower
{
    private const int Sides = 32;

    // The square of the share of a rating that is allowed at any angle, less a little for rounding.
    private static readonly double InnerSquared = Math.Pow(Math.Cos(Math.PI / Sides), 2) - 1e-9;

    /// <summary>Within a rating, |Kw × P + Kvar × Q| ≤ rating for each of these.</summary>
    public static IReadOnlyList<(double Kw, double Kvar)> Facets { get; } =
    [
        .. Enumerable
            .Range(0, Sides / 2)
            .Select(side => (side + 0.5) * 2 * Math.PI / Sides)
            .Select(angle =>
                (Math.Cos(angle) / Math.Cos(Math.PI / Sides), Math.Sin(angle) / Math.Cos(Math.PI / Sides))
            ),
    ];

    /// <summary>The least rating that allows this flow.</summary>
    public static double Kva(double kw, double kvar) =>
        Facets.Max(facet => Math.Abs((facet.Kw * kw) + (facet.Kvar * kvar)));

    public static bool Within(double kw, double kvar, double ratingKva) =>
        (kw * kw) + (kvar * kvar) <= InnerSquared * ratingKva * ratingKva || Kva(kw, kvar) <= ratingKva;
}
