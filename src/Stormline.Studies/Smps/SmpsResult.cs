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
