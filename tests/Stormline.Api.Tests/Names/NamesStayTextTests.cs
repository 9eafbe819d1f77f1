using System.Globalization;
using System.Text.Json.Nodes;
using AngleSharp.Html.Parser;
using CsvHelper;
using Stormline.Studies.Catalog;
using Stormline.TestHost.Support;

namespace Stormline.Api.Tests.Names;

public sealed class NamesStayTextTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    public static TheoryData<string> Kinds => [.. StudyCatalog.BuiltIn.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task InEveryOutputOfAStudy(string kind)
    {
        var outputs = await RunAsync(AwkwardStudies.Files(kind));

        using var page = new HtmlParser().ParseDocument(outputs["report.html"]);
        Assert.Empty(page.QuerySelectorAll("script"));
        Assert.Equal("</title><script> - Stormline", page.Title);
        Assert.Contains("<script>", page.QuerySelector("main")!.TextContent);
        Assert.Contains("=1+1", page.QuerySelector("main")!.TextContent);
        AssertNoFormula(
            outputs
                .Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal))
                .SelectMany(file => Cells(file.Value))
        );
        Assert.Equal(
            kind is "design" or "preparedness" or "pickup" or "islanding",
            outputs.ContainsKey("plan.geojson")
        );
        if (outputs.TryGetValue("plan.geojson", out var geoJson))
        {
            var features = JsonNode.Parse(geoJson)!["features"]!.AsArray();
            var values = features.SelectMany(feature => feature!["properties"]!.AsObject(), (_, one) => $"{one.Value}");
            Assert.Contains(values, value => value is "=1+1" or "=2+2");
            Assert.Contains(features, feature => feature!["geometry"] is not null);
        }
    }

    [Fact]
    public async Task InADamageFileThatIsReadBack()
    {
        var files = AwkwardStudies.Files("design").ToDictionary();
        var sampled = await RunAsync(files.Select(file => (file.Key, file.Value)));
        var request = JsonNode.Parse(files["study.json"])!;
        request["scenarios"] = new JsonObject { ["file"] = "damage.csv" };
        (files["study.json"], files["damage.csv"]) = (request.ToJsonString(), sampled["damage.csv"]);

        var reread = await RunAsync(files.Select(file => (file.Key, file.Value)));

        AssertNoFormula(Cells(sampled["damage.csv"]));
        Assert.Equal(Baseline(sampled), Baseline(reread), 1e-3);

        static double Baseline(Dictionary<string, string> outputs) =>
            (double)JsonNode.Parse(outputs["result.json"])!["baseline"]!["objective"]!;
    }

    [Fact]
    public async Task InAPowerFlowsTable()
    {
        using var disk = new Scratch();

        var run = await Tool.RunAsync("powerflow", disk.Write("feeder.dss", AwkwardStudies.Feeder), "--csv");

        AssertNoFormula(Cells(run.Output));
    }

    [Theory]
    [InlineData("<script>")]
    [InlineData("=1+1")]
    [InlineData("a\r\nSet-Cookie: b")]
    public async Task AnIdThatCouldBreakAHeaderIsRefused(string id)
    {
        var problem = await server.Client.CallAsync("POST", "studies", new { kind = "trial", id }).ExpectAsync(400);

        Assert.Equal("$.id", (string?)problem["errors"]![0]!["place"]);
    }

    private static void AssertNoFormula(IEnumerable<string> cells)
    {
        var texts = cells.Where(cell => !double.TryParse(cell, CultureInfo.InvariantCulture, out _)).ToList();
        Assert.Contains(texts, text => text.StartsWith("'=1+1", StringComparison.Ordinal));
        Assert.DoesNotContain(texts, text => text.TrimStart() is ['=' or '+' or '-' or '@', ..]);
    }

    // As a spreadsheet sees them, which Stormline's own reader would not show.
    private static IEnumerable<string> Cells(string csv)
    {
        using var parser = new CsvParser(new StringReader(csv), CultureInfo.InvariantCulture);
        while (parser.Read())
        {
            foreach (var cell in parser.Record!)
            {
                yield return cell;
            }
        }
    }

    private async Task<Dictionary<string, string>> RunAsync(IEnumerable<(string Name, string Text)> files)
    {
        var id = (string)(await server.Client.CallAsync("POST", "studies", Zips.Of(files)).ExpectAsync(202))["id"]!;
        Assert.Null((await server.Rig.FinishedAsync(id)).Error);
        var outputs = new Dictionary<string, string>();
        foreach (var name in (await server.Client.CallAsync("GET", $"studies/{id}/files").ExpectAsync(200)).AsArray())
        {
            outputs[$"{name}"] = await server.Client.GetStringAsync($"studies/{id}/files/{name}");
        }

        return outputs;
    }
}
