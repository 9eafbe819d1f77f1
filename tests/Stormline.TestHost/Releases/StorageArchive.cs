using System.IO.Compression;
using System.Text.Json;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using Stormline.TestHost.Support;

namespace Stormline.TestHost.Releases;

/// <summary>
/// A storage account as a zip of <c>blobs/CONTAINER/NAME</c>, <c>tables/NAME</c> and <c>queues/NAME</c>. It knows
/// nothing of what Stormline keeps there, so that it loads any release's data unchanged.
/// </summary>
internal sealed class StorageArchive(string connection)
{
    private readonly BlobServiceClient blobs = new(connection);
    private readonly TableServiceClient tables = new(connection);
    private readonly QueueServiceClient queues = new(connection);

    /// <summary>Takes the messages off the queues.</summary>
    public async Task SaveAsync(string path)
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        await foreach (var container in blobs.GetBlobContainersAsync().Where(item => !IsAboutProcesses(item.Name)))
        {
            var client = blobs.GetBlobContainerClient(container.Name);
            await foreach (var blob in client.GetBlobsAsync())
            {
                await using var entry = await zip.CreateEntry($"blobs/{container.Name}/{blob.Name}").OpenAsync();
                await client.GetBlobClient(blob.Name).DownloadToAsync(entry);
            }
        }

        await foreach (var table in tables.QueryAsync().Where(item => !IsAboutProcesses(item.Name)))
        {
            var rows = tables.GetTableClient(table.Name).QueryAsync<TableEntity>().Select(Cells);
            await AddAsync($"tables/{table.Name}", await rows.ToListAsync());
        }

        await foreach (var queue in queues.GetQueuesAsync())
        {
            await AddAsync($"queues/{queue.Name}", await DrainAsync(queues.GetQueueClient(queue.Name)));
        }

        async Task AddAsync(string name, object value)
        {
            await using var entry = await zip.CreateEntry(name).OpenAsync();
            await JsonSerializer.SerializeAsync(entry, value);
        }
    }

    public async Task LoadAsync(string path)
    {
        await using var zip = await ZipFile.OpenReadAsync(path);
        foreach (var entry in zip.Entries)
        {
            await using var stream = await entry.OpenAsync();
            var content = await BinaryData.FromStreamAsync(stream);
            await (
                entry.FullName.Split('/', 3) switch
                {
                    ["blobs", var container, var name] => PutAsync(
                        blobs.GetBlobContainerClient(container),
                        name,
                        content
                    ),
                    ["tables", var table] => PutAsync(tables.GetTableClient(table), content),
                    ["queues", var queue] => PutAsync(queues.GetQueueClient(queue), content),
                    _ => throw new InvalidDataException($"'{entry.FullName}' is no blob, table or queue."),
                }
            );
        }
    }

    // Leases and heartbeats name the machine, and mean nothing once their processes have ended.
    private static bool IsAboutProcesses(string name) =>
        name == "Workers"
        || name.EndsWith("Partitions", StringComparison.Ordinal)
        || name.EndsWith("lease", StringComparison.Ordinal)
        || name.EndsWith("leases", StringComparison.Ordinal);

    private static List<Cell> Cells(TableEntity row) =>
        [
            .. from cell in row
            where cell.Key is not ("odata.etag" or "Timestamp")
            select new Cell(cell.Key, cell.Value.GetType().FullName!, JsonSerializer.SerializeToElement(cell.Value)),
        ];

    // A timer's message is hidden until it is due.
    private static async Task<List<string>> DrainAsync(QueueClient queue)
    {
        var messages = new List<string>();
        var count = (await queue.GetPropertiesAsync()).Value.ApproximateMessagesCount;
        await Eventually.GetAsync(ReceiveAsync, received => received >= count, $"the messages of {queue.Name}");
        return messages;

        async Task<int> ReceiveAsync()
        {
            var batch = await queue.ReceiveMessagesAsync(maxMessages: 32, visibilityTimeout: TimeSpan.FromHours(1));
            messages.AddRange(batch.Value.Select(message => message.MessageText));
            return messages.Count;
        }
    }

    private static async Task PutAsync(BlobContainerClient container, string name, BinaryData content)
    {
        await container.CreateIfNotExistsAsync();
        await container.UploadBlobAsync(name, content);
    }

    private static async Task PutAsync(TableClient table, BinaryData rows)
    {
        await table.CreateIfNotExistsAsync();
        foreach (var row in rows.ToObjectFromJson<List<List<Cell>>>()!)
        {
            var cells = row.ToDictionary(cell => cell.Name, cell => cell.Value.Deserialize(Type.GetType(cell.Type)!));
            await table.AddEntityAsync(new TableEntity(cells));
        }
    }

    private static async Task PutAsync(QueueClient queue, BinaryData messages)
    {
        await queue.CreateIfNotExistsAsync();
        foreach (var message in messages.ToObjectFromJson<List<string>>()!)
        {
            await queue.SendMessageAsync(message);
        }
    }

    private sealed record Cell(string Name, string Type, JsonElement Value);
}
