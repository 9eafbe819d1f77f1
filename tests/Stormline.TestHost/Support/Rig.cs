using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using Stormline.Cli.Emulator;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;

namespace Stormline.TestHost.Support;

/// <summary>An Azurite of its own, started as the tool starts it, and the pipeline on it in this process.</summary>
internal sealed class Rig : IAsyncDisposable
{
    private readonly Scratch data;
    private readonly Azurite azurite;

    private Rig(Scratch data, Azurite azurite, LocalHost host) =>
        (this.data, this.azurite, Host) = (data, azurite, host);

    public LocalHost Host { get; }

    public string Connection => azurite.Connection;

    public int AzuriteProcessId => azurite.ProcessId;

    /// <param name="slots">0 leaves the work to other processes.</param>
    public static async Task<Rig> StartAsync(int slots)
    {
        var data = new Scratch();
        var azurite = await Azurite.JoinAsync(data.Folder, CancellationToken.None);
        var host = await LocalHost.OpenAsync(
            new HostSettings(azurite.Connection, "", Math.Max(1, slots)),
            TestTool.Kinds,
            CancellationToken.None
        );
        await (slots > 0 ? host.WorkOnEverythingAsync(CancellationToken.None) : Task.CompletedTask);
        return new Rig(data, azurite, host);
    }

    public T Get<T>()
        where T : notnull => Host.Get<T>();

    /// <summary>Submits a request, given as an object to serialize, and starts it if there is room.</summary>
    public async Task<string> SubmitAsync(object request) =>
        await SubmitAsync(
            await Get<StudyIntake>().CheckAsync(JsonSerializer.SerializeToUtf8Bytes(request), CancellationToken.None)
        );

    public async Task<string> SubmitAsync(Submission submission)
    {
        var study = await Get<StudyIntake>().SubmitAsync(submission, null, CancellationToken.None);
        await Get<Dispatcher>().StartWaitingAsync(CancellationToken.None);
        return study.Id;
    }

    public Task<StudyRecord?> FindAsync(string id) => Get<StudyIndex>().FindByIdAsync(id, CancellationToken.None);

    public async Task<StudyRecord> UntilAsync(string id, Func<StudyRecord, bool> isThere) =>
        (await Eventually.GetAsync(() => FindAsync(id), study => study is not null && isThere(study), $"study {id}"))!;

    public Task<StudyRecord> FinishedAsync(string id) => UntilAsync(id, study => study.IsFinished);

    public async Task<string> OutputAsync(string id, string name)
    {
        using var outputs = await Get<StudyReader>().OpenOutputsAsync(await FinishedAsync(id), CancellationToken.None);
        using var reader = new StreamReader(await outputs.GetEntry(name)!.OpenAsync(), Encoding.UTF8);
        return await reader.ReadToEndAsync();
    }

    /// <summary>Waits for the study to finish, and reads its result.</summary>
    public async Task<JsonNode> ResultAsync(string id) => JsonNode.Parse(await OutputAsync(id, StudyBlobs.ResultName))!;

    /// <summary>Every container, blob and row in the account, those of the task hub included.</summary>
    public async Task<List<string>> EverythingStoredAsync()
    {
        var names = new List<string>();
        var blobs = Get<StorageAccount>().Blobs;
        await foreach (var container in blobs.GetBlobContainersAsync())
        {
            names.Add(container.Name);
            names.AddRange(
                await blobs
                    .GetBlobContainerClient(container.Name)
                    .GetBlobsAsync()
                    .Select(blob => $"{container.Name}/{blob.Name}")
                    .ToListAsync()
            );
        }

        var tables = new TableServiceClient(Connection);
        await foreach (var table in tables.QueryAsync())
        {
            names.AddRange(
                await tables
                    .GetTableClient(table.Name)
                    .QueryAsync<TableEntity>()
                    .Select(row => $"{table.Name}/{row.PartitionKey}/{row.RowKey}")
                    .ToListAsync()
            );
        }

        return names;
    }

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync();
        await azurite.DisposeAsync();
        data.Dispose();
    }
}
