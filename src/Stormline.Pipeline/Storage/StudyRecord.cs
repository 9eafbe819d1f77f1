using System.Text.Json.Serialization;
using Stormline.Optimization.Progress;
using Stormline.Studies.Catalog;
using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Storage;

internal enum StudyStatus
{
    Queued,
    Running,
    Completed,
    Failed,
    Cancelled,
}

internal static class StudyStatuses
{
    public static bool IsFinal(this StudyStatus status) => status is not (StudyStatus.Queued or StudyStatus.Running);

    /// <summary>As users read and write it.</summary>
    public static string Word(this StudyStatus status) => status.ToString().ToLowerInvariant();
}

/// <summary>A study's row in the index.</summary>
internal sealed record StudyRecord
{
    private const int LongestError = 4_000;

    public required string Id { get; init; }

    /// <inheritdoc cref="StudyKey"/>
    public required string Key { get; init; }

    public required string Kind { get; init; }

    public string? Name { get; init; }

    /// <summary>Null when there are no stored inputs, as for a queue message that was refused.</summary>
    public string? ContentHash { get; init; }

    public required DateTimeOffset Created { get; init; }

    public DateTimeOffset Updated { get; init; }

    public StudyStatus Status { get; init; }

    public string? Stage { get; init; }

    public Standing Standing { get; init; } = Standing.Start;

    public Usage Usage { get; init; } = new(0, 0);

    public MemberCounts? Members { get; init; }

    public string? Error { get; init; }

    /// <summary>What failed, the study or its members, has inputs that allow no answer. Resuming cannot help.</summary>
    public bool IsHopeless { get; init; }

    public bool HasOutputs { get; init; }

    public DateTimeOffset? StartAt { get; init; }

    /// <summary>Set while a sweep waits for the nightly timer.</summary>
    public bool Nightly { get; init; }

    /// <summary>Names the one orchestration that may work on the study. Any other finds that out, and ends.</summary>
    public string? Attempt { get; init; }

    /// <summary>The task hub of <see cref="Attempt"/>.</summary>
    public string? Hub { get; init; }

    /// <summary>Where a new attempt goes on from. Null before the first round, and once there are outputs.</summary>
    public Checkpoint? Checkpoint { get; init; }

    public bool CancelRequested { get; init; }

    public bool Deleting { get; init; }

    [JsonIgnore]
    public bool IsFinished => Status.IsFinal();

    [JsonIgnore]
    public bool IsMember => StudyKey.MemberNumber(Key) is not null;

    [JsonIgnore]
    public double? Gap =>
        (Standing.Gaps ?? new GapRule(StudyCatalog.SenseOf(Kind))).Between(Standing.Objective, Standing.Bound);

    /// <summary>Whether the attempt still has the study.</summary>
    public bool IsRunBy(string attempt) => Attempt == attempt && !IsFinished && !Deleting;

    public StudyRecord Ended(StudyStatus status, string? error = null) =>
        this with
        {
            Status = status,
            Stage = null,
            Error = error?[..Math.Min(error.Length, LongestError)],
        };

    /// <summary>Back in the queue, for a new attempt.</summary>
    public StudyRecord Reopened() =>
        this with
        {
            Status = IsFinished ? StudyStatus.Queued : Status,
            CancelRequested = CancelRequested && !IsFinished,
            Error = null,
            IsHopeless = false,
            Attempt = null,
            StartAt = null,
            Nightly = false,
        };
}

/// <summary>The start of a round. With the stored values, it is all that a study needs to go on.</summary>
/// <param name="Origin">The attempt that began these rounds. It names the container of their values.</param>
internal sealed record Checkpoint(string Origin, int Round, Standing Standing, StopReason? Stop, Usage Usage)
{
    /// <summary>The <see cref="RoundFormat"/> of the stored values.</summary>
    public int Format { get; init; }

    public static Checkpoint First(string attempt) =>
        new(attempt, 0, Standing.Start, null, new Usage(0, 0)) { Format = RoundFormat.Current };
}

/// <summary>How far a sweep is. <paramref name="Finished"/> includes <paramref name="Failed"/>.</summary>
internal sealed record MemberCounts(int Total, int Finished, int Failed)
{
    public static MemberCounts Of(IReadOnlyList<StudyRecord> members) =>
        new(
            members.Count,
            members.Count(member => member.IsFinished),
            members.Count(member => member.Status == StudyStatus.Failed)
        );
}
