using System.Globalization;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Climates;

/// <summary>The climate at each whole degree of the Gulf and Atlantic coasts, and of the land behind them.</summary>
internal static class ClimateTable
{
    // Far enough out for the Florida Keys.
    private const double OffshoreKm = 120;

    // A site needs the four corners of its square, which may lie this much further out.
    private const double CornerKm = 150;
    private const string Header =
        "latitude,longitude,storms_per_year,mean_kt,spread_kt,speed_ms,speed_sigma,east,north";

    private static readonly Lazy<Dictionary<Place, double[]>> Rows = new(Read);

    /// <summary>Null outside the table.</summary>
    public static SiteClimate? At(Place site)
    {
        if (Coast.SeawardKm(site) > OffshoreKm)
        {
            return null;
        }

        // Each corner weighs by its nearness and its storms. One with no row has had none.
        var corners = (
            from north in Enumerable.Range((int)Math.Floor(site.Latitude), 2)
            from east in Enumerable.Range((int)Math.Floor(site.Longitude), 2)
            let row = Rows.Value.GetValueOrDefault(new Place(north, east))
            where row is not null
            let nearness = (1 - Math.Abs(site.Latitude - north)) * (1 - Math.Abs(site.Longitude - east))
            select (Row: row, Rate: nearness * row[0])
        ).ToList();
        var rate = corners.Sum(corner => corner.Rate);
        return rate == 0 ? SiteClimate.Calm : new(rate, Mean(1), Mean(2), Mean(3), Mean(4), Mean(5), Mean(6));

        double Mean(int column) => corners.Sum(corner => corner.Rate * corner.Row[column]) / rate;
    }

    /// <summary>The text of <c>atlantic.csv</c>, from the Atlantic HURDAT2 file.</summary>
    public static string Fit(IReadOnlyList<StormTrack> record) =>
        string.Concat(
            (
                from north in Enumerable.Range(21, 31)
                from east in Enumerable.Range(-105, 43)
                where Coast.SeawardKm(new Place(north, east)) <= OffshoreKm + CornerKm
                let fit = SiteClimate.Fit(record, new Place(north, east))
                where fit.StormsPerYear > 0
                select string.Create(
                    CultureInfo.InvariantCulture,
                    $"{north},{east},{fit.StormsPerYear:F3},{fit.MeanKt:F1},{fit.SpreadKt:F1},{fit.MedianSpeedMs:F1},"
                        + $"{fit.SpeedSigma:F2},{fit.East:F2},{fit.North:F2}\n"
                )
            ).Prepend(Header + "\n")
        );

    private static Dictionary<Place, double[]> Read()
    {
        using var table = new StreamReader(typeof(ClimateTable).Assembly.GetManifestResourceStream("atlantic.csv")!);
        return table
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToDictionary(row => new Place(row[0], row[1]), row => row[2..]);
    }
}
