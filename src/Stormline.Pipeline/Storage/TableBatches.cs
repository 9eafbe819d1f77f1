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
        foreach (
            var batch in rows.GroupBy(row => row.PartitionKey)
                .SelectMany(partition => partition.Chunk(MostInTransaction))
        )
        {
            try
            {
                await table.SubmitTransactionAsync(
                    batch.Select(row => new TableTransactionAction(action, row, ETag.All)),
                    cancellation
                );
            }
            catch (RequestFailedException exception)
                when ((action, exception.Status)
                        is
                            (TableTransactionActionType.Add, 409)
                            or
                            (TableTransactionActionType.Delete, 404)
                )
            {
                // The rows are already as the batch would leave them.
            }
        }
    }
}
