using System.Text.Json.Nodes;
using Stormline.Cli.Commands;
using Stormline.TestHost.Support;

namespace Stormline.Cli.Tests;

public sealed class ServeTests
{
    [Fact]
    public async Task StudiesAreSubmittedThroughTheQueueOrTheServerAndManagedEitherWay()
    {
        await using var rig = await Rig.StartAsync(slots: 0);
        using var disk = new Scratch();
        disk.Write("data/extra.txt", "5");
        var study = disk.Write("studies/study.json", """{ "kind": "trial", "extra": "../data/extra.txt" }""");
        var sweep = disk.Write(
            "studies/sweep.json",
            """{ "kind": "sweep", "study": "study.json", "vary": { "optimum": [1, 2] } }"""
        );
        string[] stored = ["--connection", rig.Connection];

        var queued = (await Tool.RunAsync(["submit", study, .. stored])).Output;
        Assert.Matches("status +queued", (await Tool.RunAsync(["status", queued, .. stored])).Output);

        using var server = await Tool.StartAsync([
            "serve",
            "--port",
            "0",
            "--key",
            "open-sesame",
            "--log",
            "json",
            .. stored,
        ]);
        var url = server.Output.Split(' ')[^1];
        string[] served = ["--url", url, "--key", "open-sesame"];
        Assert.StartsWith("http://127.0.0.1:", url);
        Assert.Equal(2, (await Tool.RunAsync("submit", sweep, "--url", url)).ExitCode);
        var posted = (await Tool.RunAsync(["submit", sweep, .. served])).Output;
        Assert.Equal(105, (int)(await rig.ResultAsync(queued))["objective"]!);
        await rig.FinishedAsync(posted);

        Assert.Equal(0, (await Tool.RunAsync(["fetch", posted, "--out", disk["out"], .. served])).ExitCode);
        Assert.Equal(7, (int)JsonNode.Parse(File.ReadAllText(disk["out/members/2/result.json"]))!["objective"]!);
        Assert.Equal(0, (await Tool.RunAsync(["delete", posted, .. served])).ExitCode);
        var listed = JsonNode.Parse((await Tool.RunAsync(["list", "--json", .. served])).Output)!["studies"]!;
        Assert.Equal([queued], listed.AsArray().Select(item => (string?)item!["id"]));
        Assert.Equal(2, (await Tool.RunAsync(["status", posted, .. stored])).ExitCode);

        var logged = server
            .Errors.Split('\n')
            .Where(line => line.StartsWith('{'))
            .Select(line => (string?)JsonNode.Parse(line)!["State"]!["StudyId"]);
        Assert.Contains(queued, logged);
        Assert.DoesNotMatch("open-sesame|AccountKey", server.Errors + server.Output);
    }

    [Theory]
    [InlineData("2027-01-31T01:59:00Z", "2027-01-30T02:00:00Z")]
    [InlineData("2027-01-31T02:00:00Z", "2027-01-31T02:00:00Z")]
    [InlineData("2027-01-30T21:00:00-06:00", "2027-01-31T02:00:00Z")]
    public void TheNightlyTimeIsInUtc(DateTimeOffset now, DateTimeOffset latest) =>
        Assert.Equal(latest, ServeCommand.Latest(new TimeOnly(2, 0), now));
}
