using Azure.Storage.Queues;
using Stormline.Cli.Local;
using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Orchestration;

public sealed class RedeliveryTests
{
    [Fact]
    public async Task AnActivityThatIsDeliveredTwiceChangesNothing()
    {
        var token = TestContext.Current.CancellationToken;
        await using var rig = await Rig.StartAsync(slots: 1);
        using var stage = new Stage();
        var id = await rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 4,
                scenarios = 4,
                stage = stage.Folder,
                holdRound = 1,
            }
        );
        await stage.UntilBeganAsync(round: 1);

        // The one slot is held, so the round's other three pieces wait in the hub's queue.
        var queue = new QueueClient(rig.Connection, $"{LocalHub.HubName.ToLowerInvariant()}-workitems");
        var waiting = await Eventually.GetAsync(
            async () => (await queue.PeekMessagesAsync(32, token)).Value,
            all => all.Length == 3,
            "queued work"
        );
        foreach (var message in waiting)
        {
            await queue.SendMessageAsync(message.MessageText, token);
        }

        stage.Release();
        var result = await rig.ResultAsync(id);
        Trials.AssertWholeCourse(result, rounds: 4);
        Assert.Equal(4, stage.Began(round: 1));

        // And once more, after the study has finished.
        await queue.SendMessageAsync(waiting[0].MessageText, token);
        await Eventually.GetAsync(
            async () => (await queue.GetPropertiesAsync(token)).Value.ApproximateMessagesCount,
            count => count == 0,
            "an empty queue"
        );
        Assert.Equal(result.ToJsonString(), (await rig.ResultAsync(id)).ToJsonString());
        Assert.DoesNotContain(await rig.EverythingStoredAsync(), name =>
            name.StartsWith("work-", StringComparison.Ordinal)
        );
    }
}
