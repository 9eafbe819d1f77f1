using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Reports;
using Stormline.Studies;
using Stormline.TestHost.Releases;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Cli.Tests.Compatibility;

/// <summary>Today's code against each folder of <c>tests/releases</c>. Mend the code, and never the fixtures.</summary>
public sealed class EarlierReleaseTests
{
    private static readonly string Root = Path.Combine(TestPaths.Repository, "tests", "releases");

    public static TheoryData<string> Versions =>
        [.. new DirectoryInfo(Root).GetDirectories().Select(each => each.Name)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Versions))]
    public void ItsCommandsFlagsRoutesTasksAndRequestFieldsRemain(string version) =>
        Assert.Empty(File.ReadAllLines(Open(version).Surface).Except(Surface.Lines()));

    [Theory]
    [MemberData(nameof(Versions))]
    public void ItsRequestsAreValid(string version)
    {
        var release = Open(version);

        Assert.All(release.Kinds, kind => Assert.Empty(StudyFile.Validate(release.Request(kind))));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void ItsResultsCanBeDrawn(string version)
    {
        var release = Open(version);

        Assert.All(release.Kinds, kind =>
            Assert.Contains("<svg", StudyReport.Render(File.ReadAllText(release.Result(kind)))["report.html"])
        );
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task ItsFinishedStudiesAreListedAndFetched(string version)
    {
        var release = Open(version);
        using var disk = new Scratch();
        await using var rig = await LoadAsync(release);

        var listed = JsonNode.Parse(await AskAsync(rig, "list", "--status", "completed", "--json"))!["studies"]!;

        Assert.Empty(release.Kinds.Except(listed.AsArray().Select(study => (string?)study!["id"])));
        foreach (var kind in release.Kinds)
        {
            var status = JsonNode.Parse(await AskAsync(rig, "status", kind, "--json"))!;
            await AskAsync(rig, "fetch", kind, "--out", disk[kind]);

            Assert.Equal((double?)Read(release.Result(kind))["objective"], (double?)status["objective"]);
            Assert.True(JsonNode.DeepEquals(Read(release.Result(kind)), Read(disk[$"{kind}/result.json"])), kind);
        }
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task AServerServesItsStudiesAndFinishesThoseThatItLeft(string version)
    {
        var release = Open(version);
        await using var rig = await LoadAsync(release);
        var left = await rig.Get<StudyIndex>().StartedAsync(Token);
        using var server = await Tool.StartAsync("serve", "--port", "0", "--connection", rig.Connection);
        var address = new Uri(server.Output.Split(' ')[^1]);
        using var http = new HttpClient { BaseAddress = new Uri(address, "/api/studies/") };

        foreach (var kind in release.Kinds)
        {
            var then = Read(release.Result(kind));
            Assert.True(JsonNode.DeepEquals(then, JsonNode.Parse(await http.GetStringAsync($"{kind}/result", Token))));
            Assert.Contains("<svg", await http.GetStringAsync($"{kind}/report", Token));

            var resumed = await rig.FinishedAsync(Release.UnfinishedId(kind));
            Assert.Equal((kind, StudyStatus.Completed, null), (kind, resumed.Status, resumed.Error));
            Assert.Empty(LostFields(then, await rig.ResultAsync(resumed.Id), kind));
            Assert.Empty((await FilesAndColumnsAsync(rig, kind)).Except(await FilesAndColumnsAsync(rig, resumed.Id)));

            // A report that drew on more than its result holds could not be drawn again by a later release.
            Assert.Equal(
                await rig.OutputAsync(resumed.Id, StudyBlobs.ReportName),
                StudyReport.Render(await rig.OutputAsync(resumed.Id, StudyBlobs.ResultName))[StudyBlobs.ReportName]
            );
        }

        var iterations = JsonNode.Parse(await http.GetStringAsync("smps/iterations", Token))!.AsArray();
        Assert.Equal(Read(release.Result("smps"))["iterations"]!.AsArray().Count, iterations.Count);

        await FinishTheOutageAsync(http, rig);

        // The same attempt shows that the stored history and messages were replayed, and not started afresh.
        Assert.Equal(release.Kinds.Count, left.Count);
        await Assert.AllAsync(left, async study =>
            Assert.Equal(study.Attempt, (await rig.FindAsync(study.Id))!.Attempt)
        );
    }

    [Fact]
    public void AFieldThatIsGoneOrOfAnotherTypeIsFound()
    {
        var then = JsonNode.Parse("""{ "a": 1, "b": [{ "c": true, "d": "x" }], "e": [{ "f": 1 }], "g": 2 }""");
        var now = JsonNode.Parse("""{ "a": "1", "b": [{ "c": false, "h": 1 }], "e": [], "g": null }""");

        Assert.Equal(["$.a", "$.b[].d"], LostFields(then, now, "$"));
    }

    // Its second observation is on time soon after the capture, and late ever after. It counts either way.
    private static async Task FinishTheOutageAsync(HttpClient http, Rig rig)
    {
        var instruction = JsonNode.Parse(await http.GetStringAsync($"{Release.LiveId}/instruction", Token))!;
        Assert.InRange((int)instruction["step"]!, 2, 3);
        for (var step = 2; step <= 3; step++)
        {
            using var answer = await http.PostAsJsonAsync(
                $"{Release.LiveId}/observations",
                Release.Observation(step),
                Token
            );
            answer.EnsureSuccessStatusCode();
        }

        var steps = (await rig.ResultAsync(Release.LiveId))["outage"]!["steps"]!.AsArray();
        Assert.Equal([100, 200, 300], steps.Select(step => Math.Round((double)step!["renewableKw"]!)));
    }

    // Nothing can be told of a null, or of an empty list's items. A list of mixed items must have one like the old.
    private static IEnumerable<string> LostFields(JsonNode? then, JsonNode? now, string path) =>
        (then, now) switch
        {
            (null, _) or (_, null) => [],
            (JsonObject old, JsonObject fields) => old.SelectMany(field =>
                fields.ContainsKey(field.Key)
                    ? LostFields(field.Value, fields[field.Key], $"{path}.{field.Key}")
                    : [$"{path}.{field.Key}"]
            ),
            (JsonArray old, JsonArray items) => items
                .Select(item => LostFields(old.FirstOrDefault(), item, $"{path}[]"))
                .MinBy(lost => lost.Count())
                ?? [],
            _ => TypeOf(then) == TypeOf(now) ? [] : [path],
        };

    private static string TypeOf(JsonNode node) =>
        node is JsonValue value && value.TryGetValue(out bool _) ? "Boolean" : $"{node.GetValueKind()}";

    private static async Task<List<string>> FilesAndColumnsAsync(Rig rig, string id)
    {
        using var outputs = await rig.Get<StudyReader>().OpenOutputsAsync(await rig.FinishedAsync(id), Token);
        var names = outputs.Entries.Select(entry => entry.FullName).ToList();
        foreach (var table in names.FindAll(name => name.EndsWith(".csv", StringComparison.Ordinal)))
        {
            var header = (await rig.OutputAsync(id, table)).Split('\r', '\n')[0];
            names.AddRange(header.Split(',').Select(column => $"{table} {column}"));
        }

        return names;
    }

    private static Release Open(string version) => new(Path.Combine(Root, version));

    private static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    private static async Task<Rig> LoadAsync(Release release)
    {
        var rig = await Rig.StartAsync(slots: 0);
        await new StorageArchive(rig.Connection).LoadAsync(release.Storage);
        return rig;
    }

    private static async Task<string> AskAsync(Rig rig, params string[] arguments)
    {
        var run = await Tool.RunAsync([.. arguments, "--connection", rig.Connection]);
        Assert.True(run.ExitCode == 0, run.Errors);
        return run.Output;
    }
}
