using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Orchestration;

public sealed class OutageTests
{
    [Fact]
    public async Task AStudyOutlastsThirtySecondsWithoutStorage()
    {
        await using var rig = await Rig.StartAsync(slots: 0);
        using var gate = new StorageGate(rig.Connection);
        using var stage = new Stage();
        using var worker = await Tool.StartAsync("worker", "--connection", gate.Connection, "--slots", "2");
        var id = await rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 6,
                scenarios = 3,
                stage = stage.Folder,
                holdRound = 3,
            }
        );
        await stage.UntilBeganAsync(round: 3, pieces: 2);

        // The held pieces end during the outage, with answers to store.
        var outage = gate.ShutForAsync(TimeSpan.FromSeconds(30));
        stage.Release();
        await Task.Delay(TimeSpan.FromSeconds(20), TestContext.Current.CancellationToken);
        Assert.Equal(0, stage.Began(round: 4));
        await outage;

        Trials.AssertWholeCourse(await rig.ResultAsync(id), rounds: 6);
        Assert.Equal([3, 3, 3], Enumerable.Range(0, 3).Select(stage.Began));
        Assert.False(worker.Process.HasExited);
    }
}
