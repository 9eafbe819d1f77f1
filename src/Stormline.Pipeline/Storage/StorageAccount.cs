using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;

namespace Stormline.Pipeline.Storage;

/// <summary>The containers, tables and queue of one storage account.</summary>
internal sealed class StorageAccount(BlobServiceClient blobs, TableServiceClient tables, QueueServiceClient queues)
{
    public const string RequestQueueName = "study-requests";

    // Long enough to ride out a short outage, so that a finished solve is not thrown away.
    private const int RetrySeconds = 60;

    private volatile bool created;

    public BlobServiceClient Blobs => blobs;

    public BlobContainerClient Studies { get; } = blobs.GetBlobContainerClient("studies");

    public BlobContainerClient Inputs { get; } = blobs.GetBlobContainerClient("inputs");

    public TableClient Index { get; } = tables.GetTableClient("Studies");

    public TableClient Iterations { get; } = tables.GetTableClient("Iterations");

    public TableClient Scenarios { get; } = tables.GetTableClient("Scenarios");

    public TableClient Workers { get; } = tables.GetTableClient("Workers");

    public QueueClient Requests { get; } = queues.GetQueueClient(RequestQueueName);

    public static StorageAccount FromConnection(string connection) =>
        new(
            new BlobServiceClient(connection, Patient(new BlobClientOptions())),
            new TableServiceClient(connection, Patient(new TableClientOptions())),
            new QueueServiceClient(connection, Patient(new QueueClientOptions()))
        );

    public static StorageAccount FromIdentity(Uri blobs, Uri tables, Uri queues, TokenCredential identity) =>
        new(
            new BlobServiceClient(blobs, identity, Patient(new BlobClientOptions())),
            new TableServiceClient(tables, identity, Patient(new TableClientOptions())),
            new QueueServiceClient(queues, identity, Patient(new QueueClientOptions()))
        );

    /// <summary>Makes a client try again each second while storage is away.</summary>
    public static TOptions Patient<TOptions>(TOptions options, int retries = RetrySeconds)
        where TOptions : ClientOptions
    {
        options.Retry.Mode = RetryMode.Fixed;
        options.Retry.Delay = TimeSpan.FromSeconds(1);
        options.Retry.MaxRetries = retries;
        options.Diagnostics.IsDistributedTracingEnabled = false;
        options.Diagnostics.IsLoggingEnabled = false;
        return options;
    }

    /// <summary>Whether storage was out of reach or busy, so that the same call may work later.</summary>
    public static bool IsOutage(Exception exception) =>
        exception switch
        {
            RequestFailedException failed => failed.Status is 0 or 408 or 429 or >= 500,
            AggregateException all => all.InnerExceptions.All(inner =>
                inner is OperationCanceledException || IsOutage(inner)
            ),
            _ => exception is HttpRequestException or HttpIOException
                || (exception.InnerException is { } cause && IsOutage(cause)),
        };

    /// <summary>Creates whatever is missing. Costs nothing once it has succeeded.</summary>
    public async Task CreateAsync(CancellationToken cancellation)
    {
        if (!created)
        {
            await Task.WhenAll([
                Studies.CreateIfNotExistsAsync(cancellationToken: cancellation),
                Inputs.CreateIfNotExistsAsync(cancellationToken: cancellation),
                Requests.CreateIfNotExistsAsync(cancellationToken: cancellation),
                .. new[] { Index, Iterations, Scenarios, Workers }.Select(table =>
                    table.CreateIfNotExistsAsync(cancellation)
                ),
            ]);
            created = true;
        }
    }

    /// <summary>Throws unless blobs, tables and queues all answer.</summary>
    public async Task ProbeAsync(CancellationToken cancellation)
    {
        await CreateAsync(cancellation);
        await Task.WhenAll(
            Studies.GetPropertiesAsync(cancellationToken: cancellation),
            Requests.GetPropertiesAsync(cancellation),
            Index.GetEntityIfExistsAsync<TableEntity>("probe", "probe", cancellationToken: cancellation)
        );
    }
}
