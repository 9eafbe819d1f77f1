using System.Text.Json.Serialization;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Results;

/// <summary>The fields that every <c>result.json</c> has.</summary>
internal abstract record StudyResult
{
    [JsonPropertyOrder(-20)]
    public int SchemaVersion { get; init; } = 1;

    [JsonPropertyOrder(-19)]
    public required string Kind { get; init; }

    [JsonPropertyOrder(-18)]
    public string Id { get; init; } = "";

    /// <summary>Null only where there is nothing to score, as in a sweep whose members all failed.</summary>
    [JsonPropertyOrder(-17)]
    public required double? Objective { get; init; }

    /// <summary>The limit that ended the study, or a part of it, before it was done. Null when none did.</summary>
    [JsonPropertyOrder(-11)]
    public StopReason? CutShort { get; init; }

    [JsonPropertyOrder(-10)]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    [JsonPropertyOrder(10)]
    public Usage Usage { get; init; } = new(0, 0);

    /// <summary>Adds what only the pipeline knows, and puts the run's shortfalls before the other warnings.</summary>
    public virtual StudyResult Stamped(string id, Usage usage, IReadOnlyList<IterationPoint> iterations) =>
        this with
        {
            Id = id,
            Usage = usage,
            Warnings = [.. Shortfalls.Warnings(CutShort, gap: null, usage.Mishaps), .. Warnings],
        };
}

/// <summary>A result with its request, whose defaults are filled in.</summary>
internal abstract record StudyResult<TRequest> : StudyResult
    where TRequest : StudyRequest
{
    [JsonPropertyOrder(11)]
    public required TRequest Request { get; init; }
}

/// <summary>A result that carries its proof.</summary>
internal abstract record OptimisedResult<TRequest> : StudyResult<TRequest>
    where TRequest : StudyRequest
{
    [JsonPropertyOrder(-16)]
    public required double? Bound { get; init; }

    [JsonPropertyOrder(-15)]
    public double? Gap => Request.Gaps().Between(Objective, Bound);

    /// <summary>Null when a given plan was only scored.</summary>
    [JsonPropertyOrder(-14)]
    public required StopReason? StopReason { get; init; }

    [JsonPropertyOrder(9)]
    public IReadOnlyList<IterationPoint> Iterations { get; init; } = [];

    public override StudyResult Stamped(string id, Usage usage, IReadOnlyList<IterationPoint> iterations)
    {
        var cutShort = Shortfalls.CutShort(StopReason) is null ? CutShort : StopReason;
        return this with
        {
            Id = id,
            Usage = usage,
            Iterations = iterations,
            CutShort = cutShort,
            Warnings = [.. Shortfalls.Warnings(cutShort, Gap, usage.Mishaps), .. Warnings],
        };
    }
}

internal sealed record IterationPoint(double Seconds, double? Objective, double? Bound);

/// <summary>What a study used, for an estimate of the bill.</summary>
internal sealed record Usage(int Activities, double SolverSeconds)
{
    public Mishaps Mishaps { get; init; }

    public Usage Plus(int activities, double seconds, Mishaps mishaps) =>
        new(Activities + activities, SolverSeconds + seconds) { Mishaps = Mishaps + mishaps };
}
