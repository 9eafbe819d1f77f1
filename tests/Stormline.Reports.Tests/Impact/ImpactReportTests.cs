using System.Text.Json;
using Stormline.Studies;
using Stormline.Studies.Impact;
using Stormline.Studies.Tests.Impact;

namespace Stormline.Reports.Tests.Impact;

public sealed class ImpactReportTests
{
    [Fact]
    public void AForecastsPageHasTheOutageWithItsBandAndAMap()
    {
        var files = Drawn(ImpactRuns.Run(""));

        Assert.Matches(@"Expect [\d,]+ of [\d,]+ customers out at the peak", files["report.html"]);
        Assert.Contains("aria-label=\"Customers without supply\"", files["report.html"]);
        Assert.Contains("chance of failing in a storm", files["report.html"]);
        Assert.StartsWith("hour,customers_out,customers_out_p10,customers_out_p90\n0,", files["customers-out.csv"]);
        Assert.Equal(201, files["storms.csv"].Trim().Split('\n').Length);
    }

    [Fact]
    public void AStormThatMissesSaysSo()
    {
        const string Far = """
            "scenarios": { "forecast": "tracks.txt", "select": "AL012030", "site": { "longitude": -60 } }
            """;

        Assert.Contains("No customer loses supply", Drawn(ImpactRuns.Run(Far))["report.html"]);
    }

    [Fact]
    public void ACalibrationsPagePlotsTheRecordAndLeavesEachStormOut()
    {
        const string Rows = "AL012030,A,28.5,-89.5,900,300,20\nAL022030,=B,28.5,-89.5,900,700,";

        var files = Drawn(
            ImpactRuns.Run($"""{ImpactRuns.Replay}, "calibrate": true""", ("observed.csv", ImpactRuns.Columns + Rows))
        );

        Assert.Contains("aria-label=\"Share out at the peak\"", files["report.html"]);
        Assert.Contains("On a storm that it was not fitted to", files["report.html"]);
        Assert.Contains("\nAL022030,'=B,900,", files["places.csv"]);
        Assert.Matches(@"^storm,.*\nAL012030,.*\nAL022030,.*\nAll,", files["left-out.csv"]);
    }

    // Also checks that result.json alone gives the same files.
    private static Dictionary<string, string> Drawn(ImpactResult result)
    {
        var json = JsonSerializer.Serialize(result, StudyJson.Options);
        var files = KindReports.Render(result);
        Assert.Equal(files, KindReports.Render(JsonSerializer.Deserialize<ImpactResult>(json, StudyJson.Options)!));
        return files.ToDictionary(file => file.Name, file => file.Text);
    }
}
