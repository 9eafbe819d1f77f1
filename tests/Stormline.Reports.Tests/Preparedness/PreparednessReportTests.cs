using Stormline.Inputs;
using Stormline.Reports.Preparedness;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Reports.Tests.Preparedness;

public sealed class PreparednessReportTests
{
    private const string Request = """
        { "kind": "preparedness", "feeder": "feeder.dss", "horizonHours": 60, "stepHours": 2, "risk": { "alpha": 0.5 },
          "scenarios": { "count": 4, "site": { "latitude": 28, "longitude": -97 }, "repair": { "scaleHours": 4 },
            "storm": { "name": "<b>Ada", "track": [
              { "hour": 0, "latitude": 25, "longitude": -96, "windKt": 130 },
              { "hour": 20, "latitude": 31, "longitude": -98, "windKt": 120 }] } },
          "mobile": { "sites": ["b4"], "generators": [{ "name": "<b>meg", "kw": 300, "cost": 400 }] },
          "crews": { "own": 1, "available": 2, "regions": [{ "name": "<b>all", "root": "sub" }] },
          "validation": { "freshStorms": 4, "alphas": [0] }, "solve": { "gap": 0.03 } }
        """;

    private static (PreparednessResult Result, Dictionary<string, string> Files) Render(string request)
    {
        using var study = PreparednessStudy.Load(
            RequestReader.Parse(InputFile.FromText("study.json", request)),
            new DiskFiles(TestPaths.Case("small-preparedness"))
        );
        var result = (PreparednessResult)StudyDriver.Run(study).Result;
        return (result, PreparednessReport.Render(result).ToDictionary(file => file.Name, file => file.Text));
    }

    [Fact]
    public void ThePageHasTheOrderAndItsEvidenceAndKeepsNamesAsText()
    {
        var (result, files) = Render(Request);

        string[] parts =
        [
            "Send 1 generator (to b4)",
            "<title>&lt;b&gt;meg at b4</title>",
            "The track of &lt;b&gt;Ada",
            "CVaR<",
            "Share of load served",
            "The lines that each crew repairs",
            "Cost of caution",
            "Lowest voltage",
            "On 4 fresh storms",
        ];
        Assert.All(parts, part => Assert.Contains(part, files["report.html"], StringComparison.Ordinal));
        Assert.DoesNotContain("<b>", files["report.html"], StringComparison.Ordinal);
        var order = Table.Read(InputFile.FromText("plan.csv", files["plan.csv"]), []).Rows;
        Assert.Equal(result.Objective!.Value - result.Cvar, order.Sum(row => row.Number("cost")), 0.01);
    }

    [Fact]
    public void TheOpeningSaysWhereToSendAndLeavesOutWhatIsFree()
    {
        var page = Render(File.ReadAllText(TestPaths.Case("small-preparedness/study.json"))).Files["report.html"];

        string[] parts =
        [
            "Send 1 generator (to b3), ",
            " and 2 crews (1 hired).",
            "$4,685: $400 for units and $4,285 for hired crews.",
            "With the staging paid it is $70,872, which is $25,093 less.",
            "It was not checked on any storm beyond its",
            "Whole feeder: 2 crews",
        ];
        Assert.All(parts, part => Assert.Contains(part, page, StringComparison.Ordinal));
        Assert.DoesNotContain("$0 for", page, StringComparison.Ordinal);
    }

    [Fact]
    public void TheOpeningCautionsOfAHorizonThatCutsLossesOff()
    {
        var page = Render(Request.Replace("Hours\": 60", "Hours\": 16", StringComparison.Ordinal)).Files["report.html"];

        Assert.Contains("Take care</dt><dd>The horizon ends before the outages do", page, StringComparison.Ordinal);
    }

    [Fact]
    public void AStormThatMissesHasNothingToChart()
    {
        var page = Render(Request.Replace("-97 }", "-60 }", StringComparison.Ordinal)).Files["report.html"];

        Assert.Contains("Send no unit or fuel, and hire no crew.", page, StringComparison.Ordinal);
        Assert.Contains("No scenario causes any loss.", page, StringComparison.Ordinal);
        Assert.DoesNotContain("NaN", page, StringComparison.Ordinal);
    }
}
