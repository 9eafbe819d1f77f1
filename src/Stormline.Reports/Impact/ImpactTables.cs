using Stormline.Reports.Pages;
using Stormline.Studies.Impact;

namespace Stormline.Reports.Impact;

/// <summary>The tables of an impact study's storms.</summary>
internal static class ImpactTables
{
    public static ReportTable<(string Name, Spread Spread)> Summary(ImpactResult result) =>
        ReportTable
            .Of<(string Name, Spread Spread)>([
                ("Share out at the peak", result.PeakOutShare),
                ("Poles down", result.PolesDown),
                ("Spans down", result.SpansDown),
                ("Crew-hours", result.CrewHours),
                ("Hours from the peak to half of it", result.HoursToHalf),
                ("Hours from the peak to a tenth of it", result.HoursToTenth),
                ("Customer-minutes", result.CustomerMinutes),
            ])
            .Text("Figure", row => row.Name, "figure")
            .Number("Mean", row => row.Spread.Mean, "mean")
            .Number("10th percentile", row => row.Spread.P10, "p10")
            .Number("90th percentile", row => row.Spread.P90, "p90");

    public static ReportTable<HourOut> Timeline(ImpactResult result) =>
        ReportTable
            .Of(result.Timeline)
            .Number("hour", hour => hour.Hour)
            .Number("customers_out", hour => hour.OutShare.Mean * result.Customers)
            .Number("customers_out_p10", hour => hour.OutShare.P10 * result.Customers)
            .Number("customers_out_p90", hour => hour.OutShare.P90 * result.Customers);

    public static ReportTable<StormImpact> Storms(ImpactResult result) =>
        ReportTable
            .Of(result.Storms)
            .Text("scenario", storm => storm.Name)
            .Number("probability", storm => storm.Probability)
            .Number("peak_gust_mph", storm => storm.PeakGustMph)
            .Number("peak_out_share", storm => storm.PeakOutShare)
            .Number("poles_down", storm => storm.PolesDown)
            .Number("spans_down", storm => storm.SpansDown)
            .Number("crew_hours", storm => storm.CrewHours)
            .Number("hours_to_half", storm => storm.HoursToHalf)
            .Number("hours_to_tenth", storm => storm.HoursToTenth)
            .Number("customer_minutes", storm => storm.CustomerMinutes);

    public static ReportTable<LineRisk> Lines(IEnumerable<LineRisk> lines) =>
        ReportTable
            .Of(lines)
            .Text("Line", line => line.Line, "line")
            .Number("Chance of failing", line => line.Chance, "chance", Words.Percent)
            .Number("Customers beyond", line => line.CustomersBeyond, "customers_beyond");
}
