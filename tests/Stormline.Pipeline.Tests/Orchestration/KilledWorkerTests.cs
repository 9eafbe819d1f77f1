using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Orchestration;

public sealed class KilledWorkerTests
{
    [Fact]
    public async Task AnotherWorkerGoesOnFromTheSameRoundWithoutSpendingTheTimeLimit()
    {
        await using var rig = await Rig.StartAsync(slots: 0);
        using var stage = new Stage();
        using var first = await Tool.StartAsync("worker", "--connection", rig.Connection, "--slots", "2");

        // The killed worker's pieces stay hidden for 20 s, which is more than this limit.
        var id = await rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 6,
                scenarios = 3,
                stage = stage.Folder,
                holdRound = 3,
                timeLimitSeconds = 12,
            }
        );
        await stage.UntilBeganAsync(round: 3, pieces: 2);
        first.Kill();
        stage.Release();
        using var second = await Tool.StartAsync("worker", "--connection", rig.Connection, "--slots", "2");

        Trials.AssertWholeCourse(await rig.ResultAsync(id), rounds: 6);
        Assert.Equal([3, 3, 3, 5, 3, 3], Enumerable.Range(0, 6).Select(stage.Began));
        Assert.Equal(2, stage.Workers().Count);
    }
}
