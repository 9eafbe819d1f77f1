using Stormline.Cli.Commands;
using Stormline.Inputs;
using Stormline.Studies.Catalog;
using Stormline.Studies.Requests;
using Stormline.TestHost.Support;

namespace Stormline.Cli.Tests;

public sealed class InitTests : IDisposable
{
    private readonly Scratch disk = new();

    public static TheoryData<string> Kinds => [.. StudyCatalog.BuiltIn.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task EachStarterIsValidAndNamesItsSchema(string kind)
    {
        var init = await RunAsync("init", kind.ToUpperInvariant());
        var validate = await RunAsync("validate", kind);
        var schema = await RunAsync("schema", kind);

        Assert.Equal((0, ""), (init.ExitCode, init.Errors));
        Assert.Matches($"stormline run {kind}.study.json --out {kind}.out$", init.Output);
        Assert.StartsWith($"The {kind} request is valid.", validate.Output);
        var request = RequestReader.Parse(new DiskFiles(disk[kind]).Open("study.json", "test"));
        Assert.Equal(schema.Output, File.ReadAllText(disk[$"{kind}/{request["$schema"]}"]).Trim());
    }

    [Fact]
    public async Task AFileInTheWayIsNamedAndNothingIsWritten()
    {
        var mine = disk.Write("here/feeder.dss", "mine");

        var run = await RunAsync("init", "design", "here");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("feeder.dss: This exists already", run.Errors);
        Assert.Equal([mine], Directory.GetFiles(disk["here"]));
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public async Task ItRestoresAMissingFileBesideUnchangedOnes()
    {
        await RunAsync("init", "restoration", "my study");
        File.Delete(disk["my study/bay-loads.csv"]);

        var run = await RunAsync("init", "restoration", "my study");

        Assert.Equal(0, run.ExitCode);
        Assert.Matches("run ['\"]my study.study.json['\"]", run.Output);
        Assert.True(File.Exists(disk["my study/bay-loads.csv"]));
    }

    [Theory]
    [InlineData("plain/folder-1", "plain/folder-1")]
    [InlineData("$HOME", "'$HOME'")]
    [InlineData(@"back\slash", @"'back\slash'")]
    [InlineData("it's", @"'it'\''s'")]
    public void APathIsQuotedSoThatAShellLeavesItAsItIs(string path, string quoted)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "These are the quotes of a POSIX shell.");

        Assert.Equal(quoted, Terminal.Quoted(path));
    }

    [Theory]
    [InlineData("init desing", "restoration, smps, sweep. Did you mean 'design'?")]
    [InlineData("schema pick-up", "Did you mean 'pickup'?")]
    [InlineData("init", "One of design, preparedness")]
    [InlineData("init design --force", "Unrecognized argument '--force'")]
    [InlineData("init design taken", "'taken' cannot be written")]
    public async Task BadUsageExitsWithTwoAndWritesNothing(string line, string expected)
    {
        var taken = disk.Write("taken", "");

        var run = await RunAsync(line.Split(' '));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Errors);
        Assert.Equal([taken], Directory.GetFileSystemEntries(disk.Folder));
    }

    public void Dispose() => disk.Dispose();

    // With no Node on the path, since these commands must not need it.
    private async Task<ToolRun> RunAsync(params string[] arguments)
    {
        using var tool = new Tool(arguments, start =>
        {
            start.WorkingDirectory = disk.Folder;
            start.Environment["PATH"] = disk.Folder;
        });
        return await tool.EndAsync();
    }
}
