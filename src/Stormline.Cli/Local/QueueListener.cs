using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Local;

/// <summary>Does for the tool what the queue trigger does for the Functions app.</summary>
internal sealed class QueueListener(StorageAccount storage, QueueIntake intake)
{
    // A message that throws, or whose listener dies, comes back after this. Those behind it do not wait.
    private static readonly TimeSpan Hidden = TimeSpan.FromSeconds(60);

    public async Task DrainAsync(CancellationToken cancellation)
    {
        while ((await storage.Requests.ReceiveMessageAsync(Hidden, cancellation)).Value is { } message)
        {
            await (
                message.DequeueCount > QueueIntake.MostDeliveries
                    ? intake.GiveUpAsync(message.MessageId, message.MessageText, cancellation)
                    : intake.TakeAsync(message.MessageId, message.MessageText, cancellation)
            );
            await storage.Requests.DeleteMessageAsync(message.MessageId, message.PopReceipt, cancellation);
        }
    }
}
