using Stormline.TestHost.Support;

namespace Stormline.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Scratch disk = new();

    [Theory]
    [InlineData("run bad.json", "$.ronds: Unknown field. Did you mean 'rounds'?")]
    [InlineData("validate bad.json", "$.ronds")]
    [InlineData("submit bad.json", "$.ronds")]
    [InlineData("run nothing.json", "'nothing.json' was not found")]
    [InlineData("run good.json --out good.json/below", "cannot be written")]
    [InlineData("run good.json --slots 0", "--slots takes a whole number")]
    [InlineData("run --slotz", "Unrecognized")]
    [InlineData("list --connection AccountKey=secret", "not the connection string")]
    [InlineData("list --url nowhere", "Expected a server's address")]
    [InlineData("serve --bind 0.0.0.0", "needs a key")]
    [InlineData("serve --nightly midnight", "time of day")]
    [InlineData("rnu", "run")]
    public async Task BadInputExitsWithTwoBeforeStorageIsStarted(string line, string expected)
    {
        disk.Write("good.json", """{ "kind": "trial" }""");
        disk.Write("bad.json", """{ "kind": "trial", "ronds": 1 }""");
        using var tool = new Tool([.. line.Split(' '), "--data-dir", "data"], start =>
            start.WorkingDirectory = disk.Folder
        );

        var run = await tool.EndAsync();

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, run.Errors);
        Assert.DoesNotMatch("secret|Exception", run.Errors);
        Assert.False(Directory.Exists(disk["data"]));
    }

    [Fact]
    public async Task ValidateCountsWhatItRead()
    {
        disk.Write("study.json", """{ "kind": "Trial" }""");

        var run = await Tool.RunAsync(
            "validate",
            disk.Write("sweep.json", """{ "kind": "sweep", "study": "study.json", "vary": { "rounds": [1, 2] } }""")
        );

        Assert.Equal(new ToolRun(0, "The sweep request is valid. Files read: 1, members: 2.", ""), run);
    }

    [Fact]
    public async Task WithoutNodeItSaysWhatToInstall()
    {
        using var tool = new Tool(["list", "--data-dir", disk["data"]], start =>
            start.Environment["PATH"] = disk.Folder
        );

        var run = await tool.EndAsync();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("needs Node.js 20 or later", run.Errors);
    }

    public void Dispose() => disk.Dispose();
}
