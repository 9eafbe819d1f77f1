using Azure.Data.Tables;
using Stormline.Pipeline;
using Stormline.Pipeline.Activities;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Local;

/// <summary>
/// The live workers on this storage, and what each is there for. <c>serve</c> and <c>worker</c> attend every study, and
/// <c>run</c> only its own. So <c>run</c> shares work with other commands, but spends nothing on a study that was left.
/// </summary>
internal sealed class WorkerRoster(StorageAccount storage, TimeProvider clock, int ownSlots, CancellationToken stopping)
    : IWorkerHost
{
    public const string Everything = "*";

    private const string Partition = "worker";
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private readonly string name = Guid.NewGuid().ToString("N");
    private volatile IReadOnlyList<Entry> others = [];
    private volatile string? attends;

    public static TimeSpan BeatEvery { get; } = TimeSpan.FromSeconds(3);

    public int Slots => ownSlots + others.Sum(other => other.Slots);

    public int MostRunning => Math.Max(LoadedStudies.Capacity, Slots);

    public double? LongestWorkSeconds => null;

    public CancellationToken Stopping => stopping;

    public async ValueTask<bool> IsAttendedAsync(string key, CancellationToken cancellation)
    {
        if (IsAttended(key))
        {
            return true;
        }

        await ReadAsync(cancellation);
        return IsAttended(key);
    }

    /// <summary>Says that this worker is alive, and learns of the others.</summary>
    /// <param name="key">The key of the one study that it is there for, or <see cref="Everything"/>.</param>
    public async Task BeatAsync(string key, CancellationToken cancellation)
    {
        attends = key;
        var row = new TableEntity(Partition, name) { ["Attends"] = key, ["Slots"] = ownSlots };
        await storage.Workers.UpsertEntityAsync(row, TableUpdateMode.Replace, cancellation);
        await ReadAsync(cancellation);
    }

    public Task LeaveAsync(CancellationToken cancellation) =>
        storage.Workers.DeleteEntityAsync(Partition, name, cancellationToken: cancellation);

    private bool IsAttended(string key) =>
        others
            .Select(other => other.Attends)
            .Append(attends)
            .Any(attended => attended == Everything || attended == key);

    private async Task ReadAsync(CancellationToken cancellation)
    {
        var rows = await storage
            .Workers.QueryAsync<TableEntity>(cancellationToken: cancellation)
            .ToListAsync(cancellation);
        var byLife = rows.Where(row => row.RowKey != name).ToLookup(row => clock.GetUtcNow() - row.Timestamp < Silence);
        others = [.. byLife[true].Select(row => new Entry(row.GetString("Attends"), row.GetInt32("Slots") ?? 0))];
        foreach (var dead in byLife[false])
        {
            await storage.Workers.DeleteEntityAsync(Partition, dead.RowKey, cancellationToken: cancellation);
        }
    }

    private sealed record Entry(string Attends, int Slots);
}
