using System.Text.Json.Nodes;
using Stormline.Studies.Results;

namespace Stormline.Studies.Smps;

/// <summary>The best first stage of a two-stage problem. The objective is null when none was found.</summary>
internal sealed record SmpsResult : OptimisedResult<SmpsRequest>
{
    public required SmpsSize Problem { get; init; }

    /// <summary>The value of every first-stage column.</summary>
    public required IReadOnlyList<ColumnValue> FirstStage { get; init; }

    public required double? FirstStageCost { get; init; }

    public required IReadOnlyList<ScenarioCost> Scenarios { get; init; }

    /// <summary>A stored result's first stage, as a request gives it. Null when it has none.</summary>
    public static JsonNode? PlanOf(JsonObject result) =>
        result["firstStage"] is JsonArray { Count: > 0 } columns
            ? new JsonObject(
                columns.Select(column => KeyValuePair.Create($"{column!["name"]}", column["value"]?.DeepClone()))
            )
            : null;
}

internal sealed record SmpsSize(
    string Name,
    int Scenarios,
    int FirstStageColumns,
    int FirstStageRows,
    int SecondStageColumns,
    int SecondStageRows
);

internal sealed record ColumnValue(string Name, double Value);

/// <param name="Cost">The second-stage cost under the returned first stage.</param>
internal sealed record ScenarioCost(string Name, double Probability, double Cost);
