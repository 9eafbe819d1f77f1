using Stormline.Inputs;

namespace Stormline.Studies.Storms;

/// <summary>The table <c>storms.csv</c>, which describes the storms that were sampled.</summary>
internal static class StormTable
{
    public static string Write(IEnumerable<StormScenario> scenarios) =>
        CsvText.Write(
            [
                "scenario",
                "pressure_deficit_hpa",
                "speed_ms",
                "heading_deg",
                "landfall_offset_km",
                "peak_gust_mph",
                "storm_end_h",
            ],
            from scenario in scenarios
            let storm = scenario.Storm
            where storm is not null
            select new object[]
            {
                scenario.Name,
                Math.Round(storm.DeficitHpa, 1),
                Math.Round(storm.SpeedMs, 1),
                Math.Round(storm.HeadingDeg),
                Math.Round(storm.LandfallOffsetKm, 1),
                Math.Round(storm.PeakGustMph, 1),
                scenario.StormEndH,
            }
        );
}
