using System.Globalization;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Reports.Design;
using Stormline.Studies.Design;
using Stormline.Studies.Starters;
using Stormline.Studies.Tests.Design;
using Stormline.Testing;

namespace Stormline.Reports.Tests.Design;

public sealed class DesignReportTests
{
    private const string ScoreAPlan = """
        { "solve": { "method": "evaluate" }, "validation": { "freshStorms": 30 },
          "plan": {
            "hardening": [{ "line": "main1", "poleType": "class2-guyed" }],
            "switches": [{ "line": "hospital", "at": "market2" }],
            "generators": [{ "bus": "hospital" }] } }
        """;

    private static readonly UploadedFiles Files = new(Starter.Files("design"));
    private static readonly Lazy<DesignResult> Sample = new(() => DesignRuns.Run(Files, ScoreAPlan));

    private static Dictionary<string, string> Render(DesignResult result) =>
        DesignReport.Render(result).ToDictionary(file => file.Name, file => file.Text);

    private static string Page(DesignResult result) => Render(result)["report.html"];

    private static void AssertHas(string page, params string[] texts) =>
        Assert.All(texts, text => Assert.Contains(text, page, StringComparison.Ordinal));

    private static double Sum(string csv, Func<TableRow, double> value) =>
        Table.Read(InputFile.FromText("table.csv", csv), []).Rows.Sum(value);

    [Fact]
    public void ThePageOpensWithThePlanAndShowsItsEvidence() =>
        AssertHas(
            Page(Sample.Value),
            "Harden 1 line (5 poles), add 1 switch and install 1 generator.",
            "$465,000 once, which is $15,500 a year over 30 years.",
            "The plan was scored as given",
            "<title>main1: class2-guyed</title>",
            "<title>New switch on hospital at market2</title>",
            "<title>New generator at hospital</title>",
            "Share of load served",
            "The generator at hospital forms an island",
            "On 30 fresh storms",
            "Lowest voltage"
        );

    [Fact]
    public void ExistingReclosersAndFusesAreOnTheMap()
    {
        static string Fused(string text) => text.Replace("Recloser.bay", "Fuse.bay", StringComparison.Ordinal);
        var files = Files.All.Select(file => InputFile.FromText(file.Path, Fused(file.ReadText())));

        var page = Page(DesignRuns.Run(new UploadedFiles([.. files]), ScoreAPlan));

        AssertHas(page, "</svg>Fuse<", "<title>bay1 at ", "<title>north1 at ");
    }

    [Fact]
    public void APriorityLoadWithAGeneratorIsLabelledOnce() =>
        Assert.Equal(2, Page(Sample.Value).Split(">hospital</text>").Length);

    [Fact]
    public void TheTablesAddUpToTheObjective()
    {
        var files = Render(Sample.Value);

        var investment = Sum(files["plan.csv"], row => row.Number("cost"));
        var storm = Sum(files["scenarios.csv"], row => row.Number("probability") * row.Number("plan_cost"));

        Assert.Equal(
            Sample.Value.Objective!.Value,
            (investment / 30) + (Sample.Value.Request.StormsPerYear * storm),
            0.01
        );
    }

    [Fact]
    public void ASolvedStudyShowsItsProofAndADiagramOfAFeederWithoutCoordinates()
    {
        var result = DesignRuns.Run(new DiskFiles(TestPaths.Case("small-design")));

        AssertHas(
            Page(result),
            $"they cost ${result.Objective!.Value.ToString("#,0", CultureInfo.InvariantCulture)} a year",
            "Best plan and proven bound",
            "this is a diagram and not to scale",
            "there are no fresh storms"
        );
    }

    [Fact]
    public void StormsThatMissTheFeederLeaveNothingToBuild()
    {
        var page = Page(
            DesignRuns.Run(
                Files,
                """
                { "scenarios": { "count": 2, "climate": { "medianDeficitHpa": 5, "deficitSigma": 0 } } }
                """
            )
        );

        AssertHas(page, "Build nothing.", "No scenario damages the planned feeder.");
        Assert.DoesNotContain("NaN", page, StringComparison.Ordinal);
    }

    [Fact]
    public void OverfitAndABrokenLimitAreSaidPlainly()
    {
        var planned = Sample.Value.Costs.Objective;
        var result = Sample.Value with
        {
            OutOfSample = Sample.Value.OutOfSample! with
            {
                Plan = new(1.5 * planned, 1.2 * planned, 1.8 * planned),
                Optimism = 0.5,
            },
            AcCheck = Sample.Value.AcCheck! with { LowestVoltagePu = new(0.93, "pier2", "7", 4) },
        };

        AssertHas(
            Page(result),
            "costs 50% more",
            "more than the check",
            "Budget by the fresh figure",
            "finds 0.930 p.u. at bus pier2, outside the limits",
            "Scenario 7, hour 4"
        );
        Assert.DoesNotContain("outside the limits", Page(Sample.Value), StringComparison.Ordinal);
    }

    [Fact]
    public void TheGeoJsonHasEachPurchaseAsALineOrAPoint()
    {
        var features = JsonNode.Parse(Render(Sample.Value)["plan.geojson"])!["features"]!.AsArray();

        Assert.Equal(
            ["hardening LineString", "switch Point", "generator Point"],
            features.Select(feature => $"{feature!["properties"]!["measure"]} {feature["geometry"]!["type"]}")
        );
    }
}
