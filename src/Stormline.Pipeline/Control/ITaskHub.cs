namespace Stormline.Pipeline.Control;

/// <summary>The few calls that the pipeline makes to a Durable Task client. Each host has its own client.</summary>
internal interface ITaskHub
{
    string Name { get; }

    Task StartAsync(string orchestrator, string instanceId, object input, CancellationToken cancellation);

    /// <summary>The orchestrations whose instance id starts with the prefix.</summary>
    Task<IReadOnlyList<HubInstance>> ListAsync(string prefix, CancellationToken cancellation);

    /// <summary>
    /// Raises the event that a live restoration waits for. Does nothing to an orchestration that has ended.
    /// </summary>
    Task WakeAsync(string instanceId, CancellationToken cancellation);

    Task TerminateAsync(string instanceId, CancellationToken cancellation);

    Task PurgeAsync(string instanceId, CancellationToken cancellation);
}

internal enum InstanceState
{
    Live,
    Ended,
    Failed,
}

internal sealed record HubInstance(string Id, InstanceState State);
