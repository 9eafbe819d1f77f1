using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;
using Stormline.Studies.Restoration.Live;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Control;

/// <summary>
/// Gives studies their orchestrations. The index says what must run, and an orchestration can always be started again
/// from a study's checkpoint, so no crash between the two loses a study.
/// </summary>
internal sealed class Dispatcher(
    StudyIndex index,
    ITaskHub hub,
    IWorkerHost host,
    TimeProvider clock,
    ILogger<Dispatcher> logger
)
{
    // An attempt is written to the index just before its orchestration is created.
    private static readonly TimeSpan StartGrace = TimeSpan.FromSeconds(15);

    /// <summary>Starts the queued studies that are due, oldest first, while there is room.</summary>
    public async Task StartWaitingAsync(CancellationToken cancellation)
    {
        // A live restoration waits for hours and solves for moments, so it holds no place.
        var room =
            host.MostRunning
            - (await index.StartedAsync(cancellation)).Count(study =>
                study.Hub == hub.Name && study.Stage != LiveOutage.Stage
            );
        var waiting = room > 0 ? await index.WaitingAsync(cancellation) : [];
        foreach (var study in waiting.Where(IsDue).Reverse().Take(room))
        {
            await StartAsync(study, cancellation);
        }
    }

    public bool IsDue(StudyRecord study) => !study.Nightly && !(study.StartAt > clock.GetUtcNow());

    /// <summary>Starts a new attempt, unless someone else has since the study was read.</summary>
    public async Task StartAsync(StudyRecord seen, CancellationToken cancellation)
    {
        var attempt = RandomNumberGenerator.GetHexString(6, lowercase: true);
        var study = await index.UpdateAsync(
            seen.Key,
            row =>
                row.Attempt == seen.Attempt && !row.IsFinished && !row.Deleting
                    ? row with
                    {
                        Attempt = attempt,
                        Hub = hub.Name,
                    }
                    : null,
            cancellation
        );
        if (study is not null)
        {
            var position = StudyPosition.Of(study);
            logger.Started(study.Id, attempt, position.At.Round);
            (string Orchestrator, object Input) start =
                study.Kind == SweepStudy.Kind
                    ? (PipelineTasks.Sweep, new SweepPosition(position.Run, 0))
                    : (PipelineTasks.Study, position);
            await hub.StartAsync(start.Orchestrator, position.Run.InstanceId(), start.Input, CancellationToken.None);
        }
    }

    /// <summary>Lets the sweeps that were saved for the nightly timer start.</summary>
    public async Task ReleaseNightlyAsync(DateTimeOffset savedBefore, CancellationToken cancellation)
    {
        var waiting = await index.WaitingAsync(cancellation);
        foreach (var study in waiting.Where(study => study.Nightly && study.Created <= savedBefore))
        {
            await index.UpdateAsync(study.Key, row => row with { Nightly = false }, cancellation);
        }

        await StartWaitingAsync(cancellation);
    }

    /// <summary>
    /// For storage that lost its last writes, so that messages may be missing and checkpoints ahead of their values.
    /// Each unfinished study goes through its rounds again, and solves only what is not stored.
    /// </summary>
    public async Task RewindAllAsync(CancellationToken cancellation)
    {
        foreach (var study in await index.StartedAsync(cancellation))
        {
            var members = await index.MembersAsync(study.Key, cancellation);
            foreach (var part in members.Append(study).Where(part => !part.IsFinished))
            {
                await index.UpdateAsync(part.Key, Rewound, cancellation);
            }
        }

        static StudyRecord Rewound(StudyRecord study) =>
            study with
            {
                Attempt = null,
                Checkpoint = study.Checkpoint is { } at
                    ? Checkpoint.First(at.Origin) with { Stop = at.Stop, Format = at.Format }
                    : null,
            };
    }

    /// <summary>
    /// Starts again each unfinished study whose orchestration is gone, and purges the orchestrations that have ended.
    /// </summary>
    public async Task RecoverAsync(CancellationToken cancellation)
    {
        var started = await index.StartedAsync(cancellation);
        var instances = await hub.ListAsync("", cancellation);
        foreach (var study in started.Where(study => study.Hub == hub.Name))
        {
            var run = StudyPosition.Of(study).Run;
            var state = instances.FirstOrDefault(instance => instance.Id == run.InstanceId())?.State;
            if (state == InstanceState.Failed)
            {
                const string Reason =
                    "Its orchestration failed; the workers' logs say why. "
                    + "Resume it to go on from the last saved round.";
                await index.UpdateAsync(
                    study.Key,
                    row => row.IsRunBy(run.Attempt) ? row.Ended(StudyStatus.Failed, Reason) : null,
                    cancellation
                );
            }
            else if (
                (state == InstanceState.Ended || (state is null && clock.GetUtcNow() - study.Updated > StartGrace))
                && await host.IsAttendedAsync(study.Key, cancellation)
            )
            {
                await StartAsync(study, cancellation);
            }
        }

        foreach (var instance in instances.Where(instance => instance.State != InstanceState.Live))
        {
            await hub.PurgeAsync(instance.Id, cancellation);
        }
    }
}
