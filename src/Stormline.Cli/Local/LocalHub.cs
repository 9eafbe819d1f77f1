using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using DurableTask.AzureStorage;
using DurableTask.Core;
using DurableTask.Core.History;
using DurableTask.Core.Query;
using Microsoft.DurableTask.Converters;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;
using Stormline.Studies;

namespace Stormline.Cli.Local;

/// <summary>The task hub that all <c>stormline</c> processes on one storage account share.</summary>
internal sealed class LocalHub(string connection, Slots slots) : ITaskHub, IDisposable
{
    // Not the Functions app's hub: the two differ in partitions and leases, and may share an account.
    public const string HubName = "StormlineLocal";

    public static JsonDataConverter Converter { get; } = new(StudyJson.Options);

    public string Name => HubName;

    public Slots Slots => slots;

    public AzureStorageOrchestrationService Service { get; } =
        new(
            new AzureStorageOrchestrationServiceSettings
            {
                TaskHubName = HubName,
                WorkerId = $"{Environment.MachineName}-{Guid.NewGuid():N}",
                StorageAccountClientProvider = NeverGivingUp(connection, slots),
                MaxConcurrentTaskActivityWorkItems = slots.Count,
                PartitionCount = 1,
                UseAppLease = false,

                // Messages within a process wake their reader at once. QuietPolling paces the wait for the rest.
                MaxQueuePollingInterval = QuietPolling.ShortestQuiet,

                // Keeps an orchestration in memory between activities, which saves reading and replaying its history.
                ExtendedSessionsEnabled = true,
                ExtendedSessionIdleTimeout = TimeSpan.FromSeconds(30),

                // How long the work and the orchestrations of a killed process wait for another.
                WorkItemQueueVisibilityTimeout = TimeSpan.FromSeconds(20),
                ControlQueueVisibilityTimeout = TimeSpan.FromSeconds(15),
                LeaseInterval = TimeSpan.FromSeconds(10),
                LeaseAcquireInterval = TimeSpan.FromSeconds(2),
                PartitionTableOperationTimeout = TimeSpan.FromSeconds(5),
            }
        );

    public Task StartAsync(string orchestrator, string instanceId, object input, CancellationToken cancellation)
    {
        var instance = new OrchestrationInstance
        {
            InstanceId = instanceId,
            ExecutionId = Guid.NewGuid().ToString("N"),
        };
        var started = new ExecutionStartedEvent(-1, Converter.Serialize(input))
        {
            Name = orchestrator,
            Version = "",
            OrchestrationInstance = instance,
        };
        return Service
            .CreateTaskOrchestrationAsync(new TaskMessage { OrchestrationInstance = instance, Event = started })
            .WaitAsync(cancellation);
    }

    public async Task<IReadOnlyList<HubInstance>> ListAsync(string prefix, CancellationToken cancellation)
    {
        var instances = new List<HubInstance>();
        var query = new OrchestrationQuery
        {
            InstanceIdPrefix = prefix,
            PageSize = 1000,
            FetchInputsAndOutputs = false,
        };
        do
        {
            var page = await Service.GetOrchestrationWithQueryAsync(query, cancellation).WaitAsync(cancellation);
            instances.AddRange(
                page.OrchestrationState.Select(state => new HubInstance(
                    state.OrchestrationInstance.InstanceId,
                    StateOf(state)
                ))
            );
            query.ContinuationToken = page.ContinuationToken;
        } while (query.ContinuationToken is not null);
        return instances;
    }

    public Task WakeAsync(string instanceId, CancellationToken cancellation)
    {
        var raised = new EventRaisedEvent(-1, Converter.Serialize(true)) { Name = PipelineTasks.WakeEvent };
        var message = new TaskMessage
        {
            OrchestrationInstance = new OrchestrationInstance { InstanceId = instanceId },
            Event = raised,
        };
        return Service.SendTaskOrchestrationMessageAsync(message).WaitAsync(cancellation);
    }

    public Task TerminateAsync(string instanceId, CancellationToken cancellation) =>
        Service.ForceTerminateTaskOrchestrationAsync(instanceId, "deleted").WaitAsync(cancellation);

    public Task PurgeAsync(string instanceId, CancellationToken cancellation) =>
        Service.PurgeInstanceHistoryAsync(instanceId).WaitAsync(cancellation);

    public void Dispose() => Service.Dispose();

    private static InstanceState StateOf(OrchestrationState state) =>
        state.OrchestrationStatus switch
        {
            OrchestrationStatus.Failed => InstanceState.Failed,
            OrchestrationStatus.Completed or OrchestrationStatus.Terminated => InstanceState.Ended,
            _ => InstanceState.Live,
        };

    // A worker that fails both to complete an activity and to hand it back never runs that activity again.
    // So the framework's calls wait out an outage of any length.
    private static StorageAccountClientProvider NeverGivingUp(string connection, Slots slots) =>
        new(
            StorageServiceClientProvider.ForBlob(connection, Tireless(new BlobClientOptions())),
            StorageServiceClientProvider.ForQueue(connection, Tireless(QuietQueues(slots))),
            StorageServiceClientProvider.ForTable(connection, Tireless(new TableClientOptions()))
        );

    private static TOptions Tireless<TOptions>(TOptions options)
        where TOptions : ClientOptions => StorageAccount.Patient(options, retries: int.MaxValue);

    private static QueueClientOptions QuietQueues(Slots slots)
    {
        var options = new QueueClientOptions();
        options.AddPolicy(new QuietPolling(slots), HttpPipelinePosition.PerCall);
        return options;
    }
}
