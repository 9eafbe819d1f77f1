using Azure.Storage.Queues.Models;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.DependencyInjection;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;

namespace Stormline.Functions;

/// <summary>The queue and the timers.</summary>
public sealed class BackgroundTriggers(IServiceProvider services)
{
    [Function(nameof(TakeRequest))]
    public async Task TakeRequest(
        [QueueTrigger(StorageAccount.RequestQueueName, Connection = AppSettings.StorageConnection)]
            QueueMessage message,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    ) =>
        await (await OpenAsync<QueueIntake>(client, cancellation)).TakeAsync(
            message.MessageId,
            message.Body.ToString(),
            cancellation
        );

    [Function(nameof(TakePoisonedRequest))]
    public async Task TakePoisonedRequest(
        [QueueTrigger(StorageAccount.RequestQueueName + "-poison", Connection = AppSettings.StorageConnection)]
            QueueMessage message,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    ) =>
        await (await OpenAsync<QueueIntake>(client, cancellation)).GiveUpAsync(
            message.MessageId,
            message.Body.ToString(),
            cancellation
        );

    /// <summary>Starts the studies whose time or turn has come, and any that lost their orchestration.</summary>
    [Function(nameof(Dispatch))]
    public async Task Dispatch(
        [TimerTrigger("0 * * * * *")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        var dispatcher = await OpenAsync<Dispatcher>(client, cancellation);
        await dispatcher.StartWaitingAsync(cancellation);
        await dispatcher.RecoverAsync(cancellation);
    }

    [Function(nameof(StartNightlySweeps))]
    public async Task StartNightlySweeps(
        [TimerTrigger($"%{AppSettings.NightlySchedule}%")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    ) =>
        await (await OpenAsync<Dispatcher>(client, cancellation)).ReleaseNightlyAsync(
            DateTimeOffset.UtcNow,
            cancellation
        );

    private async Task<T> OpenAsync<T>(DurableTaskClient client, CancellationToken cancellation)
        where T : notnull
    {
        services.GetRequiredService<FunctionsHub>().Bind(client);
        await services.GetRequiredService<StorageAccount>().CreateAsync(cancellation);
        return services.GetRequiredService<T>();
    }
}
