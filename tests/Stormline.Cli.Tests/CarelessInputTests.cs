using System.Text.Json.Nodes;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Cli.Tests;

/// <summary>Slips that must cost the user no file, and must not pass unseen.</summary>
public sealed class CarelessInputTests : IDisposable
{
    private readonly Scratch disk = new();

    [Fact]
    public async Task OutputsReplaceEarlierOutputsButNeverTheUsersFiles()
    {
        disk.Write("mine/scenarios.csv", "my own");

        foreach (var (folder, scenarios) in new[] { ("mine", 1), ("mine", 2), ("plain", 1), ("plain", 2) })
        {
            await RunAsync($$"""{ "kind": "trial", "rounds": 1, "scenarios": {{scenarios}} }""", folder);
        }

        Assert.Equal("my own", File.ReadAllText(disk["mine/scenarios.csv"]));
        Assert.Equal("2", File.ReadAllLines(disk["mine/stormline-scenarios.csv"])[1]);
        Assert.Equal("2", File.ReadAllLines(disk["plain/scenarios.csv"])[1]);
        Assert.False(File.Exists(disk["plain/stormline-scenarios.csv"]));
    }

    [Theory]
    [InlineData("damage.csv", "probability", "likelihood", "columns are ignored: likelihood")]
    [InlineData("study.json", "\"file\":", "\"count\": 5, \"file\":", "have no effect: scenarios.count")]
    [InlineData(
        "study.json",
        "\"feeder\":",
        "\"underground\": [\"L2\"], \"feeder\":",
        "more poles than the feeder has"
    )]
    [InlineData("feeder.dss", "basekv=12.47", "basekv=0.48", "Check the units")]
    public async Task ValidateWarnsOfWhatWouldChangeTheAnswer(string file, string written, string slip, string warning)
    {
        foreach (var path in Directory.GetFiles(TestPaths.Case("small-design")))
        {
            disk.Write(Path.GetFileName(path), File.ReadAllText(path));
        }

        var before = await Tool.RunAsync("validate", disk["study.json"]);
        disk.Write(file, File.ReadAllText(disk[file]).Replace(written, slip, StringComparison.OrdinalIgnoreCase));

        var after = await Tool.RunAsync("validate", disk["study.json"]);

        Assert.DoesNotContain(warning, before.Errors);
        Assert.Equal(0, after.ExitCode);
        Assert.Contains(warning, after.Errors);
    }

    [Theory]
    [InlineData("""{ "kind": "design", "feeder": "C:\data\Master.dss" }""", "Write paths with /")]
    [InlineData("""{ "kind": "design", "feeder": ".\feeder.dss" }""", "Write paths with /")]
    [InlineData("{ \u201Ckind\u201D: \u201Cdesign\u201D }", "straight quotes")]
    [InlineData(" ", "It is empty")]
    public async Task JsonAsAWordProcessorOrWindowsLeavesItIsExplained(string request, string advice) =>
        Assert.Contains(advice, (await Tool.RunAsync("validate", disk.Write("study.json", request))).Errors);

    [Theory]
    [InlineData("""{ "kind": "smps", "problem": "p.cor" }""", false)]
    [InlineData("""{ "kind": "sweep", "study": { "kind": "smps" }, "vary": { "problem": ["p.cor"] } }""", true)]
    public async Task AProblemWithNoAnswerFailsAtOnceWithNoAdviceToResume(string request, bool hasOutputs)
    {
        disk.Write("p.cor", "NAME p\nROWS\n N c\n G r\nCOLUMNS\n x c 1\n y c 1 r 1\nBOUNDS\n UP b y 1\nENDATA");
        disk.Write("p.tim", "TIME p\nPERIODS\n x c one\n y r two\nENDATA");
        disk.Write("p.sto", "STOCH p\nINDEP DISCRETE\n rhs r 2 two 1\nENDATA");

        var run = await RunAsync(request, "out/deep");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("The study has no answer. p.cor: No plan is feasible", run.Errors);
        Assert.DoesNotContain("resume", run.Errors);
        Assert.Equal(hasOutputs, Directory.Exists(disk["out"]));
    }

    [Fact]
    public async Task ASweepCanGiveAFieldItsDefault()
    {
        await RunAsync(
            """
            { "kind": "sweep", "study": { "kind": "trial", "rounds": 1, "optimum": 1 },
              "vary": { "optimum": [null, 7] } }
            """,
            "out"
        );

        var members = JsonNode.Parse(File.ReadAllText(disk["out/result.json"]))!["members"]!.AsArray();
        Assert.Equal([100, 7], members.Select(member => (double)member!["objective"]!));
    }

    [Fact]
    public async Task AMistypedKindIsNotAnEmptyList()
    {
        var run = await Tool.RunAsync("list", "--kind", "desing", "--data-dir", disk["data"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Did you mean 'design'?", run.Errors);
    }

    public void Dispose() => disk.Dispose();

    private Task<ToolRun> RunAsync(string request, string folder) =>
        Tool.RunAsync("run", disk.Write("study.json", request), "--out", disk[folder], "--data-dir", disk["data"]);
}
