using System.IO.Compression;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;

namespace Stormline.Cli.Access;

/// <summary>Studies reached through their storage account.</summary>
internal sealed class StoredStudies(LocalHost host) : IStudies
{
    private readonly StudyReader reader = host.Get<StudyReader>();

    public async Task<StudyView> SubmitAsync(StudyBundle bundle, CancellationToken cancellation)
    {
        var intake = host.Get<StudyIntake>();
        var study = await intake.SubmitAsync(await intake.CheckAsync(bundle.ToZip(), cancellation), null, cancellation);
        await host.Get<StorageAccount>().Requests.SendMessageAsync(QueueIntake.Notice(study.Id), cancellation);
        return StudyView.Of(study);
    }

    public async Task<StudyListView> ListAsync(StudyFilter filter, CancellationToken cancellation) =>
        StudyListView.Of(await host.Get<StudyIndex>().ListAsync(filter, cancellation));

    public async Task<StudyView> GetAsync(string id, CancellationToken cancellation) =>
        StudyView.Of(await reader.GetAsync(id, cancellation));

    public async Task FetchAsync(string id, string folder, CancellationToken cancellation)
    {
        using var outputs = await reader.OpenOutputsAsync(await reader.GetAsync(id, cancellation), cancellation);
        await outputs.ExtractToDirectoryAsync(folder, overwriteFiles: true, cancellation);
    }

    // It takes a worker to write the best plan, and there may be none, or none with a free slot.
    public async Task CancelAsync(string id, CancellationToken cancellation)
    {
        var study = await host.Get<StudyControl>().CancelAsync(id, cancellation);
        var root = await host.Get<StudyIndex>().FindAsync(StudyKey.Root(study.Key), cancellation);
        if (!study.IsFinished && root is { Hub: LocalHub.HubName })
        {
            var left = !await host.Get<WorkerRoster>().IsAttendedAsync(root.Key, cancellation);
            await host.WorkOnAsync(root.Key, cancellation);
            if (left || root.Attempt is null)
            {
                await host.Get<Dispatcher>().StartAsync(root, cancellation);
            }
        }
    }

    // It takes a worker to end an orchestration, too.
    public async Task DeleteAsync(string id, CancellationToken cancellation)
    {
        var study = await reader.GetAsync(id, cancellation);
        var instances = await host.Get<ITaskHub>().ListAsync(study.Key, cancellation);
        if (!study.IsMember && instances.Any(instance => instance.State == InstanceState.Live))
        {
            await host.WorkOnAsync(study.Key, cancellation);
        }

        await host.Get<StudyControl>().DeleteAsync(id, cancellation);
    }
}
