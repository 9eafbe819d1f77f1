using Stormline.Inputs;
using Stormline.Testing;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Climates;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Benchmarks;

internal sealed class ClimateFit : IBenchmark
{
    private const int Storms = 3000;

    private static readonly WindOptions Wind = new();
    private static readonly int[] GustsMph = [60, 80, 100];
    private static readonly (string Name, Place At)[] Sites =
    [
        ("Houston", new(29.76, -95.37)),
        ("New Orleans", new(29.95, -90.07)),
        ("Miami", new(25.77, -80.19)),
        ("Wilmington", new(34.23, -77.94)),
        ("Greensboro", new(36.07, -79.79)),
        ("Boston", new(42.36, -71.06)),
    ];

    public string Name => "climate";

    public string Summary =>
        "Fits the built-in climates, and writes them to atlantic.csv in the current folder. Then counts the storms in "
        + "a century whose gusts pass a speed: sampled from the table that is built in, and replayed from the record.";

    public async Task<MarkdownTable> RunAsync()
    {
        var text = await File.ReadAllTextAsync(TestPaths.Shared("data/storms/hurdat2/atlantic-1851-2024.txt"));
        var record = TrackFile.ReadAll(InputFile.FromText("atlantic.txt", text));
        await File.WriteAllTextAsync("atlantic.csv", ClimateTable.Fit(record));

        var table = new MarkdownTable("Site", "Storms a year", "60 mph", "80 mph", "100 mph");
        foreach (var (name, site) in Sites)
        {
            var climate = ClimateTable.At(site)!;
            var sampled = PerCentury(
                Enumerable
                    .Range(0, Storms)
                    .Select(n => climate.DrawStorm(new RandomStreams(1, 0, n).For("storm")).TrackPast(site, Wind)),
                site,
                Storms / climate.StormsPerYear
            );
            var replayed = PerCentury(record, site, SiteClimate.YearsOf(record));
            table.Add([name, $"{climate.StormsPerYear:F2}", .. sampled.Zip(replayed, (a, b) => $"{a:F0}, {b:F0}")]);
        }

        return table;
    }

    private static double[] PerCentury(IEnumerable<StormTrack> tracks, Place site, double years)
    {
        var peaksMph = tracks
            .Select(track => Forecast.Replay(track, site.Latitude, site.Longitude).Draw(default, Wind).Wind.PeakGustMph)
            .ToList();
        return Array.ConvertAll(GustsMph, mph => 100 * peaksMph.Count(peak => peak >= mph) / years);
    }
}
