using System.Text.Json.Nodes;
using Azure;
using Azure.Storage.Blobs.Models;
using Stormline.Pipeline.Activities;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Live;

namespace Stormline.Pipeline.Live;

/// <summary>The answer to an observation that was stored.</summary>
internal sealed record Receipt(int Step, Reception Reception);

/// <summary>Takes a live restoration's observations, and shows its instruction.</summary>
internal sealed class LiveControl(StudyReader reader, LoadedStudies studies, ITaskHub hub)
{
    /// <summary>Has a study that waits for observations look at storage now.</summary>
    public static Task WakeAsync(ITaskHub hub, StudyRecord study, CancellationToken cancellation) =>
        study is { Stage: LiveOutage.Stage, Attempt: { } attempt } && (study.Hub ?? hub.Name) == hub.Name
            ? hub.WakeAsync(
                LiveOrchestrator.InstanceId(study.Key, attempt, study.Checkpoint?.Format ?? 0),
                cancellation
            )
            : Task.CompletedTask;

    public async Task<Instruction> InstructionAsync(string id, CancellationToken cancellation)
    {
        var study = await reader.GetAsync(id, cancellation);
        return await UseAsync(study, outage => outage.Current(), cancellation) ?? throw NotBegun(study);
    }

    public async Task<Receipt> ObserveAsync(string id, JsonObject json, CancellationToken cancellation)
    {
        var study = await reader.GetAsync(id, cancellation);
        var receipt = await UseAsync(study, outage => Receive(outage, outage.ReadObservation(json)), cancellation);
        await WakeAsync(hub, study, cancellation);
        return receipt;
    }

    private static Receipt Receive(LiveOutage outage, Observation observation) =>
        outage.Receive(observation) switch
        {
            Reception.Early => throw Conflict(
                $"Step {observation.Step} has not begun. Send an observation when its step is over, "
                    + "with the number of its instruction."
            ),
            Reception.Contradicting => throw Conflict(
                $"Step {observation.Step} has another observation already, which stands. "
                    + "Correct fuel and charge in the next one."
            ),
            var reception => new Receipt(observation.Step, reception),
        };

    private static RefusedException Conflict(string message) => new(Refusal.Conflict, message);

    private static RefusedException NotBegun(StudyRecord study) =>
        Conflict($"The study '{study.Id}' has issued no instruction yet. Try again shortly.");

    private static RefusedException Ended(StudyRecord study) =>
        Conflict($"The study '{study.Id}' has ended, and has no more instructions. See its status and result.");

    private static RefusedException NotLive(StudyRecord study) =>
        Conflict($"The study '{study.Id}' is not a live restoration. Such a request has \"live\": {{}}.");

    private async Task<T> UseAsync<T>(StudyRecord study, Func<LiveOutage, T> use, CancellationToken cancellation)
    {
        var origin = study switch
        {
            { Kind: not RestorationStudy.Kind } => throw NotLive(study),
            { IsFinished: true } or { Deleting: true } => throw Ended(study),
            _ => study.Checkpoint?.Origin ?? throw NotBegun(study),
        };
        try
        {
            return await studies.UseAsync(
                study.Key,
                origin,
                (loaded, store) =>
                    loaded is RestorationStudy { Request: RestorationRequest { Live: not null } } restoration
                        ? use(restoration.Live(store) ?? throw NotBegun(study))
                        : throw NotLive(study),
                cancellation
            );
        }
        catch (RequestFailedException exception)
            when (exception.ErrorCode == BlobErrorCode.ContainerNotFound
                || exception.ErrorCode == BlobErrorCode.ContainerBeingDeleted
            )
        {
            // It ended since its row was read.
            throw Ended(study);
        }
    }
}
