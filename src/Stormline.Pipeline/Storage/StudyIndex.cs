using System.Globalization;
using System.Text.Json;
using Azure;
using Azure.Data.Tables;
using BitFaster.Caching;
using BitFaster.Caching.Lru;
using Stormline.Studies;

namespace Stormline.Pipeline.Storage;

/// <summary>
/// The table of studies. A study has a row under its key, and a row that leads from its id to that key. All rows share
/// one partition, so that the two are written together.
/// </summary>
internal sealed class StudyIndex(StorageAccount storage, TimeProvider clock)
{
    private const int Format = 1;
    private const string Partition = "study";
    private const string IdPrefix = "id:";
    private const string Waiting = "waiting";
    private const string Started = "started";

    private readonly ICache<string, Row> recent = new ConcurrentLruBuilder<string, Row>()
        .WithCapacity(256)
        .WithExpireAfterWrite(RecentFor)
        .Build();

    /// <summary>The age of what <see cref="FindRecentAsync"/> may return.</summary>
    public static TimeSpan RecentFor { get; } = TimeSpan.FromSeconds(0.5);

    /// <returns>False when the id is taken.</returns>
    public async Task<bool> TryAddAsync(StudyRecord study, CancellationToken cancellation)
    {
        var byId = new TableEntity(Partition, IdPrefix + study.Id) { ["Key"] = study.Key };
        try
        {
            await storage.Index.SubmitTransactionAsync(
                [new(TableTransactionActionType.Add, byId), new(TableTransactionActionType.Add, ToEntity(study))],
                cancellation
            );
            return true;
        }
        catch (RequestFailedException exception) when (exception.Status == 409)
        {
            return false;
        }
    }

    public Task AddMembersAsync(IEnumerable<StudyRecord> members, CancellationToken cancellation) =>
        storage.Index.InBatchesAsync(TableTransactionActionType.Add, members.Select(ToEntity), cancellation);

    public async Task<StudyRecord?> FindByIdAsync(string id, CancellationToken cancellation)
    {
        var parts = id.Split(StudyKey.MemberMark, 2);
        if (!Names.IsValid(parts[0]))
        {
            return null;
        }

        var byId = await storage.Index.GetEntityIfExistsAsync<TableEntity>(
            Partition,
            IdPrefix + parts[0],
            cancellationToken: cancellation
        );
        return (byId.HasValue ? byId.Value!.GetString("Key") : null, parts) switch
        {
            ({ } key, [_]) => await FindAsync(key, cancellation),
            ({ } key, [_, var number]) when ushort.TryParse(number, CultureInfo.InvariantCulture, out var member) =>
                await FindAsync(StudyKey.OfMember(key, member), cancellation),
            _ => null,
        };
    }

    public async Task<StudyRecord?> FindAsync(string key, CancellationToken cancellation) =>
        (await ReadAsync(key, cancellation))?.Study;

    public async Task<StudyRecord?> FindRecentAsync(string key, CancellationToken cancellation) =>
        recent.TryGet(key, out var row) ? row.Study : await FindAsync(key, cancellation);

    /// <summary>Changes a study without losing anyone else's change.</summary>
    /// <param name="change">Returns null to leave the study as it is. May be called more than once.</param>
    /// <returns>The changed study, or null when it was left as it is or is gone.</returns>
    public async Task<StudyRecord?> UpdateAsync(
        string key,
        Func<StudyRecord, StudyRecord?> change,
        CancellationToken cancellation
    )
    {
        // A recent copy saves a read. If it is out of date, the write is refused and the loop reads again.
        var row =
            recent.TryGet(key, out var known) && change(known.Study) is not null
                ? known
                : await ReadAsync(key, cancellation);
        while (row is not null && change(row.Study) is { } changed)
        {
            var stamped = changed with { Updated = clock.GetUtcNow() };
            try
            {
                var response = await storage.Index.UpdateEntityAsync(
                    ToEntity(stamped),
                    row.Version,
                    TableUpdateMode.Replace,
                    cancellation
                );
                recent.AddOrUpdate(key, new Row(stamped, response.Headers.ETag!.Value));
                return stamped;
            }
            catch (RequestFailedException exception) when (exception.Status is 404 or 412)
            {
                row = await ReadAsync(key, cancellation);
            }
        }

        return null;
    }

    /// <summary>One page, newest first.</summary>
    public async Task<StudyPage> ListAsync(StudyFilter filter, CancellationToken cancellation)
    {
        string?[] conditions =
        [
            TableClient.CreateQueryFilter($"RowKey gt {filter.After ?? ""} and RowKey lt {IdPrefix}"),
            filter.Kind is null ? null : TableClient.CreateQueryFilter($"Kind eq {filter.Kind}"),
            filter.Status is null ? null : TableClient.CreateQueryFilter($"Status eq {filter.Status.ToString()}"),
        ];
        var studies = await Query(
                string.Join(" and ", conditions.OfType<string>()),
                Math.Min(filter.Limit + 1, 1000),
                cancellation
            )
            .Take(filter.Limit + 1)
            .ToListAsync(cancellation);
        return new StudyPage(
            [.. studies.Take(filter.Limit)],
            studies.Count > filter.Limit ? studies[filter.Limit - 1].Key : null
        );
    }

    public ValueTask<List<StudyRecord>> MembersAsync(string sweepKey, CancellationToken cancellation) =>
        Query(
                TableClient.CreateQueryFilter($"RowKey gt {sweepKey} and RowKey lt {StudyKey.End(sweepKey)}"),
                null,
                cancellation
            )
            .ToListAsync(cancellation);

    /// <summary>
    /// The unfinished studies that have no attempt, newest first. Members are their sweep's to start.
    /// </summary>
    public ValueTask<List<StudyRecord>> WaitingAsync(CancellationToken cancellation) =>
        Query(TableClient.CreateQueryFilter($"Phase eq {Waiting}"), null, cancellation).ToListAsync(cancellation);

    /// <summary>The unfinished studies that have an attempt, members aside.</summary>
    public ValueTask<List<StudyRecord>> StartedAsync(CancellationToken cancellation) =>
        Query(TableClient.CreateQueryFilter($"Phase eq {Started}"), null, cancellation).ToListAsync(cancellation);

    /// <summary>Removes a study and its members.</summary>
    public async Task RemoveAsync(StudyRecord study, CancellationToken cancellation)
    {
        var members = await MembersAsync(study.Key, cancellation);
        await storage.Index.InBatchesAsync(TableTransactionActionType.Delete, members.Select(ToEntity), cancellation);
        await storage.Index.InBatchesAsync(
            TableTransactionActionType.Delete,
            [ToEntity(study), new TableEntity(Partition, IdPrefix + study.Id)],
            cancellation
        );
        recent.TryRemove(study.Key);
    }

    private IAsyncEnumerable<StudyRecord> Query(string filter, int? pageSize, CancellationToken cancellation) =>
        storage
            .Index.QueryAsync<TableEntity>(
                $"PartitionKey eq '{Partition}' and {filter}",
                pageSize,
                ["Format", "Json"],
                cancellation
            )
            .Select(FromEntity);

    private async Task<Row?> ReadAsync(string key, CancellationToken cancellation)
    {
        var found = await storage.Index.GetEntityIfExistsAsync<TableEntity>(
            Partition,
            key,
            cancellationToken: cancellation
        );
        if (!found.HasValue)
        {
            recent.TryRemove(key);
            return null;
        }

        var row = new Row(FromEntity(found.Value!), found.Value!.ETag);
        recent.AddOrUpdate(key, row);
        return row;
    }

    private static TableEntity ToEntity(StudyRecord study) =>
        new(Partition, study.Key)
        {
            ["Format"] = Format,
            ["Id"] = study.Id,
            ["Kind"] = study.Kind,
            ["Status"] = study.Status.ToString(),
            ["Phase"] =
                study.IsFinished || study.IsMember || study.Deleting ? ""
                : study.Attempt is null ? Waiting
                : Started,
            ["Json"] = JsonSerializer.Serialize(study, StudyJson.Options),
        };

    private static StudyRecord FromEntity(TableEntity entity) =>
        entity.GetInt32("Format") == Format
            ? JsonSerializer.Deserialize<StudyRecord>(entity.GetString("Json"), StudyJson.Options)!
            : throw new RefusedException(
                Refusal.Conflict,
                "This storage holds studies of a later release. Update Stormline."
            );

    private sealed record Row(StudyRecord Study, ETag Version);
}

/// <param name="After">The <see cref="StudyPage.Next"/> of the page before.</param>
internal sealed record StudyFilter(
    string? Kind = null,
    StudyStatus? Status = null,
    int Limit = 100,
    string? After = null
);

internal sealed record StudyPage(IReadOnlyList<StudyRecord> Studies, string? Next);
