using System.Text.Json.Nodes;
using BitFaster.Caching;
using BitFaster.Caching.Atomic;
using BitFaster.Caching.Lru;
using Microsoft.Extensions.Caching.Memory;
using Stormline.Inputs;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Running;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Activities;

/// <summary>
/// The studies that this process worked on last, with their warm solver models and stored values. A study that is
/// pushed out is disposed once no activity uses it.
/// </summary>
internal sealed class LoadedStudies(StudyBlobs blobs, StudyKinds kinds)
{
    public const int Capacity = 8;

    private readonly AtomicFactoryScopedAsyncCache<Name, Loaded> studies = new(
        new ClassicLru<Name, ScopedAsyncAtomicFactory<Name, Loaded>>(Capacity)
    );

    private readonly ClassicLru<string, SweepStudy> sweeps = new(Capacity);

    /// <summary>Runs a step of a study on a thread of its own, since solvers and the store block.</summary>
    public async Task<T> UseAsync<T>(
        string key,
        string origin,
        Func<IStudy, IStudyStore, T> step,
        CancellationToken abandoned
    )
    {
        using var lease = await studies.ScopedGetOrAddAsync(new Name(key, origin), async _ => new Scoped<Loaded>(
            new Loaded(await LoadAsync(key))
        ));
        var store = new BlobStudyStore(blobs.Work(key, origin), lease.Value.Values, abandoned);
        return await Task.Factory.StartNew(
            () => step(lease.Value.Study, store),
            abandoned,
            TaskCreationOptions.HideScheduler | TaskCreationOptions.RunContinuationsAsynchronously,
            SolverThreads.Shared
        );
    }

    public ValueTask<SweepStudy> SweepAsync(string key) => sweeps.GetOrAddAsync(key, async _ =>
        {
            var bundle = await blobs.ReadBundleAsync(key, CancellationToken.None);
            return SweepStudy.Load(bundle.ReadRequest(), new UploadedFiles(bundle.Files));
        });

    public void Forget(string key, string origin) => studies.TryRemove(new Name(key, origin));

    // Activities share one load, so it does not stop with the one that began it.
    private async Task<IStudy> LoadAsync(string key)
    {
        if (StudyKey.MemberNumber(key) is { } member)
        {
            var sweep = await SweepAsync(StudyKey.Root(key));
            return await LoadAsync(key, sweep.MemberRequest(member), sweep.MemberFiles);
        }

        var bundle = await blobs.ReadBundleAsync(key, CancellationToken.None);
        return await LoadAsync(key, bundle.ReadRequest(), new UploadedFiles(bundle.Files));
    }

    // A study that has a result already was cancelled and resumed. It starts from that plan, and so ends on no worse.
    private async Task<IStudy> LoadAsync(string key, JsonObject request, InputFiles files)
    {
        if (
            kinds.Catalog.Find(request["kind"]?.ToString(), "$.kind").PlanOf is { } planOf
            && await blobs.FindResultAsync(key, CancellationToken.None) is { } result
            && planOf(result) is { } plan
        )
        {
            request["plan"] = plan;
        }

        return kinds.Catalog.Load(request, files);
    }

    private sealed record Name(string Key, string Origin);

    private sealed class Loaded(IStudy study) : IDisposable
    {
        public IStudy Study => study;

        public MemoryCache Values { get; } =
            new(new MemoryCacheOptions { SizeLimit = 64 * Limits.Megabyte, CompactionPercentage = 0.5 });

        public void Dispose()
        {
            Values.Dispose();
            (study as IDisposable)?.Dispose();
        }
    }
}
