using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Cli.Emulator;
using Stormline.TestHost.Support;

namespace Stormline.Cli.Tests;

/// <summary>Each test has its own data folder, on which the commands start and stop Azurite themselves.</summary>
public sealed class RunTests : IDisposable
{
    private readonly Scratch disk = new();

    [Fact]
    public async Task RunWritesTheOutputsAndStopsItsStorage()
    {
        using var tool = Run("one", new { kind = "trial", id = "one" });

        var run = await tool.EndAsync();

        Assert.Equal(0, run.ExitCode);
        Assert.Matches("completed +iteration 3 +objective 100 +bound 100 +gap 0.00%", run.Errors);
        Assert.Equal(
            ["report.html", "result.json", "scenarios.csv"],
            Directory.GetFiles(disk["one"]).Select(Path.GetFileName).Order()
        );
        Assert.False(File.Exists(disk["data/azurite.json"]));
        Assert.Matches("one +trial +completed", (await Tool.RunAsync("list", "--data-dir", disk["data"])).Output);
    }

    [Fact]
    public async Task TwoCommandsOnOneFolderBothFinishWhenTheOneThatStartedStorageEndsFirst()
    {
        using Stage early = new(),
            late = new();
        using var first = Run(
            "first",
            new
            {
                kind = "trial",
                scenarios = 1,
                stage = early.Folder,
                holdRound = 1,
                optimum = 1,
            }
        );
        await early.UntilBeganAsync(round: 1);
        using var second = Run(
            "second",
            new
            {
                kind = "trial",
                scenarios = 1,
                stage = late.Folder,
                holdRound = 1,
                optimum = 2,
            }
        );
        await late.UntilBeganAsync(round: 1);

        early.Release();
        Assert.Equal(0, (await first.EndAsync()).ExitCode);
        late.Release();
        Assert.Equal(0, (await second.EndAsync()).ExitCode);

        Assert.Equal([3, 2, 1], Objectives("first"));
        Assert.Equal([4, 3, 2], Objectives("second"));
    }

    [Fact]
    public async Task AnInterruptedStudyHoldsUpNoOtherAndResumesUnspoilt()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Sends a POSIX signal.");
        using var stage = new Stage();
        using var tool = Run(
            "left",
            new
            {
                kind = "trial",
                id = "left",
                rounds = 4,
                stage = stage.Folder,
                holdRound = 2,
            }
        );
        await stage.UntilBeganAsync(round: 2, pieces: 2);

        var interrupted = await tool.InterruptAsync();
        Assert.Equal(130, interrupted.ExitCode);
        Assert.Contains("stormline resume left --out", interrupted.Errors);

        // The older study's work would hold both slots for ever.
        using var other = Run(
            "other",
            new
            {
                kind = "trial",
                rounds = 8,
                waitSeconds = 0.2,
            }
        );
        Assert.Equal(0, (await other.EndAsync()).ExitCode);
        Assert.Equal(2, stage.Began(round: 2));

        stage.Release();
        Assert.Equal(
            0,
            (await Tool.RunAsync("resume", "left", "--out", disk["left"], "--data-dir", disk["data"])).ExitCode
        );
        Assert.Equal([103, 102, 101, 100], Objectives("left"));
        Assert.Equal(2, stage.Began(round: 1));
    }

    [Fact]
    public async Task AKilledCommandsStorageIsSavedAndItsStudyCanBeCancelledWithItsBestPlan()
    {
        using var stage = new Stage();
        using var tool = Run(
            "killed",
            new
            {
                kind = "trial",
                id = "killed",
                rounds = 4,
                stage = stage.Folder,
                holdRound = 2,
            }
        );
        await stage.UntilBeganAsync(round: 2);

        tool.Kill();
        await Eventually.TrueAsync(() => !File.Exists(disk["data/azurite.json"]), "storage to stop");

        await using var storage = await Azurite.JoinAsync(disk["data"], TestContext.Current.CancellationToken);
        Assert.Equal(
            "killed is cancelled.",
            (await Tool.RunAsync("cancel", "killed", "--data-dir", disk["data"])).Output
        );
        Assert.Equal(
            0,
            (await Tool.RunAsync("fetch", "killed", "--out", disk["killed"], "--data-dir", disk["data"])).ExitCode
        );
        Assert.Equal(102, Objectives("killed")[^1]);
    }

    [Fact]
    public async Task AStudyOutlivesItsEmulatorBeingKilled()
    {
        using var stage = new Stage();
        using var tool = Run(
            "cut",
            new
            {
                kind = "trial",
                id = "cut",
                rounds = 4,
                stage = stage.Folder,
                holdRound = 2,
            }
        );
        await stage.UntilBeganAsync(round: 2);

        // The emulator saves every 5 s. Its queues are then lost too, as their last messages are in a power cut.
        await Task.Delay(TimeSpan.FromSeconds(7), TestContext.Current.CancellationToken);
        using var emulator = Process.GetProcessById(
            (int)JsonNode.Parse(File.ReadAllText(disk["data/azurite.json"]))!["pid"]!
        );
        emulator.Kill();
        Assert.Contains("emulator has stopped", (await tool.EndAsync()).Errors);
        Array.ForEach(Directory.GetFiles(disk["data/storage"], "*db_queue*"), File.Delete);

        stage.Release();
        using var worker = await Tool.StartAsync("worker", "--data-dir", disk["data"]);
        await Eventually.GetAsync(
            () => Tool.RunAsync("fetch", "cut", "--out", disk["cut"], "--data-dir", disk["data"]),
            fetch => fetch.ExitCode == 0,
            "a result"
        );
        Assert.Equal([103, 102, 101, 100], Objectives("cut"));
        Assert.Equal(2, stage.Began(round: 1));
        await using var last = await Azurite.JoinAsync(disk["data"], TestContext.Current.CancellationToken);
        worker.Kill();
    }

    [Fact]
    public async Task AFailedStudyExitsWithOneAndSaysWhy()
    {
        using var stage = new Stage();
        using var tool = Run(
            "broken",
            new
            {
                kind = "trial",
                id = "broken",
                rounds = 1,
                stage = stage.Folder,
                brokenScenario = 1,
            }
        );

        var run = await tool.EndAsync();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("scenario 1", run.Errors);
        Assert.Contains("stormline resume broken", run.Errors);
    }

    public void Dispose() => disk.Dispose();

    private Tool Run(string name, object request) =>
        new([
            "run",
            disk.Write($"{name}.json", JsonSerializer.Serialize(request)),
            "--out",
            disk[name],
            "--data-dir",
            disk["data"],
            "--slots",
            "2",
        ]);

    private List<int> Objectives(string name) =>
        [
            .. JsonNode.Parse(File.ReadAllText(disk[$"{name}/result.json"]))!["iterations"]!
                .AsArray()
                .Select(iteration => (int)iteration!["objective"]!),
        ];
}
