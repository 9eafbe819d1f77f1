using Microsoft.Extensions.Logging;
using Stormline.Pipeline.Activities;
using Stormline.Pipeline.Live;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline.Control;

/// <summary>Cancels, resumes and deletes studies.</summary>
internal sealed class StudyControl(
    StudyReader reader,
    StudyIndex index,
    StudyTables tables,
    StudyBlobs blobs,
    Dispatcher dispatcher,
    ITaskHub hub,
    TimeProvider clock,
    ILogger<StudyControl> logger
)
{
    // Long enough for every running activity to see that the study is going, and store nothing more.
    private static readonly TimeSpan Settle = StudyWatch.Interval + StudyIndex.RecentFor + TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestEnding = TimeSpan.FromSeconds(8);

    /// <summary>Asks the study to stop and keep its best plan. One that has not begun is cancelled at once.</summary>
    public async Task<StudyRecord> CancelAsync(string id, CancellationToken cancellation)
    {
        var study = await reader.GetAsync(id, cancellation);
        study = await index.UpdateAsync(study.Key, Cancelled, cancellation) ?? await reader.GetAsync(id, cancellation);
        if (study is { Members: not null, CancelRequested: true })
        {
            await CancelMembersAsync(index, study.Key, cancellation);
        }

        await LiveControl.WakeAsync(hub, study, cancellation);
        return study;
    }

    /// <summary>Those that run go first, since they hold the solvers.</summary>
    public static async Task CancelMembersAsync(StudyIndex index, string sweepKey, CancellationToken cancellation)
    {
        var members = await index.MembersAsync(sweepKey, cancellation);
        var unfinished = members.Where(member => Cancelled(member) is not null);
        foreach (var member in unfinished.OrderBy(member => member.Status == StudyStatus.Queued))
        {
            await index.UpdateAsync(member.Key, Cancelled, cancellation);
        }
    }

    /// <summary>
    /// Starts a study again now. It goes on from its checkpoint; a cancelled one has none, and starts over from its
    /// best plan. A sweep runs the members that did not complete, and a member runs alone and brings its sweep's result
    /// up to date.
    /// </summary>
    public async Task<StudyRecord> ResumeAsync(string id, CancellationToken cancellation)
    {
        var study = await reader.GetAsync(id, cancellation);
        if (study.ContentHash is null || study.Deleting)
        {
            throw new RefusedException(
                Refusal.Conflict,
                $"The study '{id}' has no stored inputs. Delete it, and submit it again."
            );
        }

        // An unfinished sweep only carries on: its failed members wait until it has been through the rest.
        var parts =
            study.Members is null ? [study]
            : study.IsFinished ? await index.MembersAsync(study.Key, cancellation)
            : [];
        var retried = parts.FindAll(part =>
            part.IsMember && part.Status is StudyStatus.Failed or StudyStatus.Cancelled
        );
        if (study.Status == StudyStatus.Completed && retried.Count == 0)
        {
            return study;
        }

        foreach (var member in retried)
        {
            await index.UpdateAsync(member.Key, row => row.IsFinished ? row.Reopened() : null, cancellation);
        }

        var rootKey = StudyKey.Root(study.Key);
        if (await index.UpdateAsync(rootKey, row => IsLeftAlone(row) ? null : row.Reopened(), cancellation) is { } root)
        {
            await dispatcher.StartAsync(root, cancellation);
        }

        return await reader.GetAsync(id, cancellation);

        // A running sweep takes a failed member into its next batch. A study that has just completed needs nothing.
        bool IsLeftAlone(StudyRecord root) =>
            study.IsMember
                ? study.IsFinished && !root.IsFinished
                : root.Status == StudyStatus.Completed && retried.Count == 0;
    }

    /// <summary>
    /// Stops a study and removes all that is stored of it. Its row goes last, so that a broken-off delete can be
    /// repeated.
    /// </summary>
    public async Task DeleteAsync(string id, CancellationToken cancellation)
    {
        var study = await reader.GetAsync(id, cancellation);
        if (study.IsMember)
        {
            throw new RefusedException(Refusal.Conflict, $"The study '{id}' is a member of a sweep. Delete the sweep.");
        }

        study = await index.UpdateAsync(study.Key, row => row with { Deleting = true }, cancellation) ?? study;
        var members = await index.MembersAsync(study.Key, cancellation);
        foreach (var member in members.Where(member => member is { IsFinished: false, Attempt: not null }))
        {
            await index.UpdateAsync(member.Key, row => row with { Deleting = true }, cancellation);
        }

        await Task.WhenAll(
            PurgeOrchestrationsAsync(study.Key, cancellation),
            Task.Delay(study is { IsFinished: false, Attempt: not null } ? Settle : TimeSpan.Zero, clock, cancellation)
        );
        await blobs.RemoveAsync(study.Key, cancellation);
        await tables.RemoveAsync(study.Key, cancellation);
        await index.RemoveAsync(study, cancellation);
        logger.Deleted(id);
    }

    private static StudyRecord? Cancelled(StudyRecord study) =>
        study switch
        {
            { IsFinished: true } or { CancelRequested: true } => null,
            { Status: StudyStatus.Queued, Checkpoint: null, HasOutputs: false } => study.Ended(
                StudyStatus.Cancelled
            ) with
            {
                CancelRequested = true,
            },
            _ => study with { CancelRequested = true },
        };

    // An orchestration ends by itself once its activities see the delete, unless they wait behind other work.
    private async Task PurgeOrchestrationsAsync(string key, CancellationToken cancellation)
    {
        var stuck = (await AwaitEndAsync(key, cancellation))
            .Where(instance => instance.State == InstanceState.Live)
            .ToList();
        foreach (var instance in stuck)
        {
            await hub.TerminateAsync(instance.Id, cancellation);
        }

        // Terminating an instance that has just ended and been purged writes its row anew, so that must happen first.
        await Task.Delay(stuck.Count > 0 ? Settle : TimeSpan.Zero, clock, cancellation);
        foreach (var instance in await AwaitEndAsync(key, cancellation))
        {
            await hub.PurgeAsync(instance.Id, cancellation);
        }
    }

    /// <returns>The study's orchestrations, once all have ended or the wait is over.</returns>
    private async Task<IReadOnlyList<HubInstance>> AwaitEndAsync(string key, CancellationToken cancellation)
    {
        var deadline = clock.GetUtcNow() + LongestEnding;
        var instances = await hub.ListAsync(key, cancellation);
        while (instances.Any(instance => instance.State == InstanceState.Live) && clock.GetUtcNow() < deadline)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.25), clock, cancellation);
            instances = await hub.ListAsync(key, cancellation);
        }

        return instances;
    }
}
