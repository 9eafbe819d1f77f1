using Azure.Storage.Queues;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Control;

/// <summary>A message that is taken again and again, and never finished, as when it takes each worker down.</summary>
public sealed class GivingUpTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task ARequestThatHasHadAllItsDeliveriesIsListedAsFailed()
    {
        await using var rig = await Rig.StartAsync(slots: 0);
        var queue = rig.Get<StorageAccount>().Requests;
        await queue.SendMessageAsync("""{ "kind": "trial", "id": "poison" }""", Token);
        await TakeAndDropAsync(queue, QueueIntake.MostDeliveries);

        await rig.Get<QueueListener>().DrainAsync(Token);

        var study = await rig.FinishedAsync("poison");
        Assert.Equal(StudyStatus.Failed, study.Status);
        Assert.Contains("after 5 tries", study.Error);
        Assert.Empty((await queue.PeekMessagesAsync(1, Token)).Value);
    }

    [Fact]
    public async Task WorkThatHasHadAllItsDeliveriesLosesATryWithoutRunning()
    {
        await using var rig = await Rig.StartAsync(slots: 1);
        using var stage = new Stage();
        var id = await rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 1,
                scenarios = 2,
                stage = stage.Folder,
                holdRound = 0,
                brokenScenario = 1,
            }
        );

        // Scenario 0 holds the one slot, so scenario 1 waits in the hub's queue.
        await Eventually.TrueAsync(() => Directory.GetFiles(stage.Folder, "began-0-0-*").Length > 0, "the held work");
        var queue = new QueueClient(rig.Connection, $"{LocalHub.HubName.ToLowerInvariant()}-workitems");
        await Eventually.GetAsync(
            async () => (await queue.PeekMessagesAsync(1, Token)).Value,
            all => all.Length > 0,
            "queued work"
        );
        await TakeAndDropAsync(queue, LocalWorker.MostDeliveries);
        stage.Release();

        Assert.Contains("scenario 1 (solving) failed 3 times", (await rig.FinishedAsync(id)).Error);
        Assert.Equal(2, Directory.GetFiles(stage.Folder, "began-0-1-*").Length);
    }

    private static async Task TakeAndDropAsync(QueueClient queue, int times)
    {
        for (var time = 0; time < times; time++)
        {
            var message = (await queue.ReceiveMessageAsync(cancellationToken: Token)).Value;
            await queue.UpdateMessageAsync(message.MessageId, message.PopReceipt, cancellationToken: Token);
        }
    }
}
