using System.Text.Json.Nodes;
using Json.Schema;
using Stormline.Inputs;
using Stormline.Studies.Catalog;
using Stormline.Studies.Requests;
using Stormline.Studies.Schemas;
using Stormline.Studies.Starters;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Schemas;

public sealed class RequestSchemaTests
{
    public static TheoryData<string> Kinds => [.. StudyCatalog.BuiltIn.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EachSchemaIsADraft7Schema(string kind) =>
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonNode.Parse(RequestSchema.Text(kind))).IsValid);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EachStarterFitsItsSchema(string kind) =>
        AssertAllFit(Starter.Files(kind).Where(file => file.Path.EndsWith(".json", StringComparison.Ordinal)));

    [Fact]
    public void TheCasesFitTheirSchemas() => AssertAllFit(RequestsUnder(TestPaths.Case("")));

    [Fact]
    public void ThePublicStudiesFitTheirSchemas() => AssertAllFit(RequestsUnder(TestPaths.Shared("studies")));

    [Theory]
    [InlineData("design", """{ "stormsPerYaer": 1 }""", "/stormsPerYaer")]
    [InlineData("design", """{ "feeder": null }""", "/feeder")]
    [InlineData("design", """{ "id": "a b" }""", "/id")]
    [InlineData("design", """{ "risk": { "alpha": 1 } }""", "/risk/alpha")]
    [InlineData("design", """{ "solve": { "method": "fastest" } }""", "/solve/method")]
    [InlineData("design", """{ "scenarios": { "count": 2.5 } }""", "/scenarios/count")]
    [InlineData("design", """{ "poles": { "class3": { "topCircumferenceIn": 20 } } }""", "/poles/class3")]
    [InlineData("design", """{ "plan": { "switches": [{ "line": "a" }] } }""", "/plan/switches/0")]
    [InlineData("preparedness", """{ "generators": [{ "name": "a", "bus": "b", "kw": 0 }] }""", "/generators/0/kw")]
    [InlineData("preparedness", """{ "plan": { "fuel": [{ "bus": "b", "litres": -1 }] } }""", "/plan/fuel/0/litres")]
    [InlineData("pickup", """{ "strategies": [] }""", "/strategies")]
    [InlineData("islanding", """{ "durationProbabilities": [0.5, 1.5] }""", "/durationProbabilities/1")]
    [InlineData("restoration", """{ "start": "7 am" }""", "/start")]
    [InlineData("smps", """{ "plan": { "x": "one" } }""", "/plan/x")]
    [InlineData("sweep", """{ "vary": { "seed": 1 } }""", "/vary/seed")]
    public void TheSchemaRefusesWhatTheReaderRefuses(string kind, string change, string place)
    {
        var request = RequestReader.Parse(Starter.Files(kind).Single(file => file.Path == "study.json"));
        foreach (var (name, value) in JsonNode.Parse(change)!.AsObject())
        {
            request[name] = value?.DeepClone();
        }

        var errors = new InputErrors();
        new FieldChecker(errors).Clean(request, StudyCatalog.BuiltIn.Find(kind, "kind").Request, "$");

        Assert.True(errors.Any);
        Assert.Contains(place, Misfits(request));
    }

    [Fact]
    public void AFieldHasItsDescriptionDefaultAndRange()
    {
        var fields = JsonNode.Parse(RequestSchema.Text("design"))!["properties"]!;

        Assert.Equal(
            """{"description":"Investment is spread evenly over these years.","type":"number","""
                + "\"minimum\":0.01,\"maximum\":1000,\"default\":30}",
            fields["lifetimeYears"]!.ToJsonString()
        );
        Assert.Equal("auto", (string?)fields["solve"]!["properties"]!["method"]!["default"]);
        Assert.Contains("overhead line", (string?)fields["poles"]!["properties"]!["spanFt"]!["description"]);
    }

    private static IEnumerable<InputFile> RequestsUnder(string folder) =>
        Directory
            .GetFiles(folder, "*.json", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != "expected.json")
            .Select(path => new InputFile(path, File.ReadAllBytes(path)));

    private static void AssertAllFit(IEnumerable<InputFile> requests)
    {
        Assert.NotEmpty(requests);
        Assert.Empty(requests.SelectMany(file => Misfits(RequestReader.Parse(file)).Select(at => $"{file.Path} {at}")));
    }

    private static List<string> Misfits(JsonObject request)
    {
        var verdict = JsonSchema
            .FromText(RequestSchema.Text($"{request["kind"]}"))
            .Evaluate(request, new EvaluationOptions { OutputFormat = OutputFormat.List });
        return verdict.IsValid
            ? []
            : [.. verdict.Details.Where(detail => !detail.IsValid).Select(detail => $"{detail.InstanceLocation}")];
    }
}
