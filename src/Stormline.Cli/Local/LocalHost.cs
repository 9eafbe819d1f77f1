using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Trace;
using Stormline.Cli.Emulator;
using Stormline.Inputs;
using Stormline.Pipeline;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Local;

/// <param name="Connection">Null for an emulator in <paramref name="DataFolder"/>.</param>
/// <param name="Slots">How many activities this process runs at once, if it works.</param>
internal sealed record HostSettings(string? Connection, string DataFolder, int Slots, LogStyle Log = LogStyle.None);

/// <summary>
/// The pipeline on one storage account, for one command. It runs studies only once it is told to work.
/// </summary>
internal sealed partial class LocalHost : IAsyncDisposable
{
    private static readonly TimeSpan LongestConnect = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(6);

    private readonly CancellationTokenSource stopping = new();
    private readonly ServiceProvider services;
    private readonly Azurite? emulator;
    private readonly List<Task> chores = [];
    private LocalWorker? worker;

    private LocalHost(
        StorageAccount storage,
        string connection,
        Azurite? emulator,
        HostSettings settings,
        StudyKinds kinds
    )
    {
        this.emulator = emulator;
        services = new ServiceCollection()
            .AddPipeline(storage, kinds)
            .AddLocalTelemetry(settings.Log)
            .AddSingleton(_ => new LocalHub(connection, new Slots(settings.Slots)))
            .AddSingleton<ITaskHub>(provider => provider.GetRequiredService<LocalHub>())
            .AddSingleton(new WorkerRoster(storage, TimeProvider.System, settings.Slots, stopping.Token))
            .AddSingleton<IWorkerHost>(provider => provider.GetRequiredService<WorkerRoster>())
            .AddSingleton<QueueListener>()
            .BuildServiceProvider();
        _ = services.GetService<TracerProvider>();
    }

    public IServiceProvider Services => services;

    public static async Task<LocalHost> OpenAsync(
        HostSettings settings,
        StudyKinds kinds,
        CancellationToken cancellation
    )
    {
        var emulator = settings.Connection is null ? await Azurite.JoinAsync(settings.DataFolder, cancellation) : null;
        var connection = settings.Connection ?? emulator!.Connection;
        var host = new LocalHost(await ConnectAsync(connection, cancellation), connection, emulator, settings, kinds);
        if (emulator is { WasCutOff: true })
        {
            await host.Get<Dispatcher>().RewindAllAsync(CancellationToken.None);
        }

        return host;
    }

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    /// <summary>
    /// Waits for the task, unless the emulator dies first: unlike a storage account, it will not come back.
    /// </summary>
    public async Task<T> WhileStorageLastsAsync<T>(Task<T> task) =>
        emulator is null || await Task.WhenAny(task, emulator.Gone) == task
            ? await task
            : throw new SetupException(
                "The storage emulator has stopped. Start again with 'stormline resume ID', 'serve' or 'worker'."
            );

    /// <summary>Works for one study, and for those of the other commands that are running.</summary>
    public Task WorkOnAsync(string key, CancellationToken cancellation) => WorkAsync(StudyKey.Root(key), cancellation);

    /// <summary>Works for every study, and takes more from the queue.</summary>
    public async Task WorkOnEverythingAsync(CancellationToken cancellation)
    {
        await WorkAsync(WorkerRoster.Everything, cancellation);
        Repeat(TimeSpan.FromSeconds(1), SeldomWhileBusy(Get<Dispatcher>().StartWaitingAsync));
        Repeat(TimeSpan.FromSeconds(1), SeldomWhileBusy(Get<QueueListener>().DrainAsync));
    }

    /// <summary>Does a chore now, and again after each pause, until the host stops.</summary>
    public void Repeat(TimeSpan pause, Func<CancellationToken, Task> chore) =>
        chores.Add(
            Task.Run(async () =>
            {
                while (!stopping.IsCancellationRequested)
                {
                    try
                    {
                        await chore(stopping.Token);
                    }
                    catch (Exception exception)
                    {
                        if (!stopping.IsCancellationRequested)
                        {
                            ChoreFailed(Get<ILogger<LocalHost>>(), exception);
                        }
                    }

                    await Task.Delay(pause, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            })
        );

    public async ValueTask DisposeAsync()
    {
        // With storage away there is no handing back; the work then returns to the queue by itself.
        await StopAsync().WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await services.DisposeAsync();
        worker?.Dispose();
        stopping.Dispose();
        if (emulator is not null)
        {
            await emulator.DisposeAsync();
        }
    }

    private static async Task<StorageAccount> ConnectAsync(string connection, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(LongestConnect);
        var storage = Parse(connection);
        try
        {
            await storage.CreateAsync(timeout.Token);
            return storage;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new SetupException(
                $"Storage at {storage.Blobs.Uri.Authority} does not answer. "
                    + "Check that it runs, and the connection string."
            );
        }
    }

    // The message leaves the string out, since it holds a key.
    private static StorageAccount Parse(string connection)
    {
        try
        {
            return StorageAccount.FromConnection(connection);
        }
        catch (Exception exception)
            when (exception is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                "--connection",
                "This is not the connection string of a storage account with blobs, queues and tables."
            );
        }
    }

    [LoggerMessage(100, LogLevel.Warning, "Background work failed, and will be tried again")]
    private static partial void ChoreFailed(ILogger logger, Exception exception);

    // New studies would only wait for a slot, and looking for them takes time from the solvers.
    private Func<CancellationToken, Task> SeldomWhileBusy(Func<CancellationToken, Task> chore)
    {
        var (slots, turn) = (Get<LocalHub>().Slots, 0L);
        return token => ++turn % 4 == 0 || !slots.AreFull ? chore(token) : Task.CompletedTask;
    }

    private async Task WorkAsync(string attends, CancellationToken cancellation)
    {
        var roster = Get<WorkerRoster>();
        await roster.BeatAsync(attends, cancellation);
        worker = new LocalWorker(Get<LocalHub>(), services);
        await worker.StartAsync().WaitAsync(cancellation);
        Repeat(WorkerRoster.BeatEvery, token => roster.BeatAsync(attends, token));
        Repeat(TimeSpan.FromSeconds(10), Get<Dispatcher>().RecoverAsync);
    }

    private async Task StopAsync()
    {
        await (worker?.CloseAsync() ?? Task.CompletedTask);
        await stopping.CancelAsync();
        await Task.WhenAll(chores);
        if (worker is not null)
        {
            await Task.WhenAll(worker.StopAsync(), Get<WorkerRoster>().LeaveAsync(CancellationToken.None));
        }
    }
}
