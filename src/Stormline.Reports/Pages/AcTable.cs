using Stormline.Studies.Networks;

namespace Stormline.Reports.Pages;

/// <summary>The extremes that an AC power flow found in a plan's operating states.</summary>
internal static class AcTable
{
    public static Html Of(AcSummary? check)
    {
        static string PerUnit(double value) => FormattableString.Invariant($"{value:0.000} p.u.");
        (string Name, AcExtreme? Found, Func<double, string> Show)[] extremes =
        [
            ("Lowest voltage", check?.LowestVoltagePu, PerUnit),
            ("Highest voltage", check?.HighestVoltagePu, PerUnit),
            ("Highest loading", check?.HighestLoading, share => $"{Words.Percent(share)} of its rating"),
        ];
        return ReportTable.Of(
            extremes.Where(row => row.Found is not null).Select(row => (row.Name, row.Show, Found: row.Found!)))
            .Text("Extreme", row => row.Name)
            .Text("Value", row => row.Show(row.Found.Value))
            .Text("Where", row => row.Found.At)
            .Text("When", row => row.Found is { Scenario: { } storm, Hour: { } hour }
                ? $"Scenario {storm}, hour {Words.Number(hour)}"
                : "Undamaged")
            .ToHtml();
    }
}
