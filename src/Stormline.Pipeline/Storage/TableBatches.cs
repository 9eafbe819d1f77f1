using Azure;
using Azure.Data.Tables;

namespace Stormline.Pipeline.Storage;

internal static class TableBatches
{
    private const int MostInTransaction = 100;

    /// <summary>
    /// Applies one action to many rows. A batch that was applied before, by work that ran twice, is passed over.
    /// </summary>
    public static async Task InBatchesAsync(
        this TableClient table,
        TableTransactionActionType action,
        IEnumerable<TableEntity> rows,
        CancellationToken cancellation
    )
    {
        var partitions = rows.GroupBy(row => row.PartitionKey);
        foreach (var batch in partitions.SelectMany(partition => partition.Chunk(MostInTransaction)))
        {
            try
            {
                await table.SubmitTransactionAsync(
                    batch.Select(row => new TableTransactionAction(action, row, ETag.All)),
                    cancellation
                );
            }
            catch (RequestFailedException exception) when (WasApplied(action, exception.Status))
            {
                // The rows are already as the batch would leave them.
            }
        }
    }

    private static bool WasApplied(TableTransactionActionType action, int status) =>
        (action, status) is (TableTransactionActionType.Add, 409) or (TableTransactionActionType.Delete, 404);
}
