using Grpc.Core;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Orchestration;

namespace Stormline.Functions;

/// <summary>The app's task hub, through the client that the host binds to one invocation.</summary>
internal sealed class FunctionsHub : ITaskHub
{
    /// <summary>As in <c>host.json</c>.</summary>
    public const string HubName = "Stormline";

    private DurableTaskClient? bound;

    public string Name => HubName;

    private DurableTaskClient Client =>
        bound ?? throw new InvalidOperationException("The trigger has not bound a Durable client.");

    public void Bind(DurableTaskClient client) => bound = client;

    public Task StartAsync(string orchestrator, string instanceId, object input, CancellationToken cancellation) =>
        Client.ScheduleNewOrchestrationInstanceAsync(
            orchestrator,
            input,
            new StartOrchestrationOptions(instanceId),
            cancellation
        );

    public async Task<IReadOnlyList<HubInstance>> ListAsync(string prefix, CancellationToken cancellation)
    {
        var instances = new List<HubInstance>();
        var query = new OrchestrationQuery(InstanceIdPrefix: prefix.Length > 0 ? prefix : null, PageSize: 1000);
        await foreach (var page in Client.GetAllInstancesAsync(query).AsPages().WithCancellation(cancellation))
        {
            instances.AddRange(page.Values.Select(instance => new HubInstance(instance.InstanceId, StateOf(instance))));

            // The last page may carry an empty token rather than none.
            if (string.IsNullOrEmpty(page.ContinuationToken))
            {
                break;
            }
        }

        return instances;
    }

    public Task WakeAsync(string instanceId, CancellationToken cancellation) =>
        UnlessInOtherStateAsync(() => Client.RaiseEventAsync(instanceId, PipelineTasks.WakeEvent, true, cancellation));

    public Task TerminateAsync(string instanceId, CancellationToken cancellation) =>
        UnlessInOtherStateAsync(() => Client.TerminateInstanceAsync(instanceId, cancellation));

    public Task PurgeAsync(string instanceId, CancellationToken cancellation) =>
        UnlessInOtherStateAsync(() =>
            Client.PurgeInstanceAsync(instanceId, new PurgeInstanceOptions(Recursive: false), cancellation)
        );

    private static InstanceState StateOf(OrchestrationMetadata instance) =>
        instance.RuntimeStatus == OrchestrationRuntimeStatus.Failed ? InstanceState.Failed
        : instance.IsCompleted ? InstanceState.Ended
        : InstanceState.Live;

    private static bool IsRefusal(Exception exception) =>
        exception is RpcException rpc
            ? rpc.StatusCode is StatusCode.FailedPrecondition or StatusCode.NotFound or StatusCode.Unknown
            : exception is InvalidOperationException or ArgumentException;

    private static async Task UnlessInOtherStateAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            // The host refuses to end an instance that has just ended, or to purge one that has not. Recovery purges
            // what is left.
        }
    }
}
