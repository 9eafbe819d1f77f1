using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using Stormline.Optimization.Progress;

namespace Stormline.Pipeline.Storage;

/// <summary>Each study's iteration history and per-scenario summaries, in a partition named by its key.</summary>
internal sealed class StudyTables(StorageAccount storage)
{
    public Task AddIterationsAsync(string key, IEnumerable<Standing> iterations, CancellationToken cancellation) =>
        storage.Iterations.InBatchesAsync(
            TableTransactionActionType.UpsertReplace,
            iterations.Select(standing => new TableEntity(key, RowKey(standing.Iteration))
            {
                ["Seconds"] = standing.Seconds,
                ["Objective"] = standing.Objective,
                ["Bound"] = standing.Bound,
            }),
            cancellation
        );

    /// <param name="last">Later rows are left from an earlier attempt.</param>
    public ValueTask<List<Standing>> IterationsAsync(string key, int last, CancellationToken cancellation) =>
        storage
            .Iterations.QueryAsync<TableEntity>(
                TableClient.CreateQueryFilter($"PartitionKey eq {key} and RowKey le {RowKey(last)}"),
                cancellationToken: cancellation
            )
            .Select(row => new Standing(
                int.Parse(row.RowKey, CultureInfo.InvariantCulture),
                Number(row, "Seconds") ?? 0,
                Number(row, "Objective"),
                Number(row, "Bound")
            ))
            .ToListAsync(cancellation);

    /// <summary>
    /// Keeps each item in a result's <c>scenarios</c> list, less its own lists, which may not fit in a row.
    /// </summary>
    public Task AddScenariosAsync(string key, IEnumerable<JsonObject> scenarios, CancellationToken cancellation) =>
        storage.Scenarios.InBatchesAsync(
            TableTransactionActionType.UpsertReplace,
            scenarios.Select(
                (scenario, index) =>
                    new TableEntity(key, RowKey(index))
                    {
                        ["Json"] = JsonSerializer.Serialize(
                            scenario.Where(field => field.Value is not JsonArray).ToDictionary()
                        ),
                    }
            ),
            cancellation
        );

    public ValueTask<List<JsonNode>> ScenariosAsync(string key, CancellationToken cancellation) =>
        storage
            .Scenarios.QueryAsync<TableEntity>(
                TableClient.CreateQueryFilter($"PartitionKey eq {key}"),
                cancellationToken: cancellation
            )
            .Select(row => JsonNode.Parse(row.GetString("Json"))!)
            .ToListAsync(cancellation);

    /// <summary>Removes the rows of a study and its members.</summary>
    public async Task RemoveAsync(string key, CancellationToken cancellation)
    {
        var filter = TableClient.CreateQueryFilter($"PartitionKey ge {key} and PartitionKey lt {StudyKey.End(key)}");
        foreach (var table in new[] { storage.Iterations, storage.Scenarios })
        {
            var rows = await table
                .QueryAsync<TableEntity>(filter, null, ["PartitionKey", "RowKey"], cancellation)
                .ToListAsync(cancellation);
            await table.InBatchesAsync(TableTransactionActionType.Delete, rows, cancellation);
        }
    }

    private static string RowKey(int number) => number.ToString("D6", CultureInfo.InvariantCulture);

    // A whole number may come back as an integer.
    private static double? Number(TableEntity row, string column) =>
        row[column] is { } value ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : null;
}
