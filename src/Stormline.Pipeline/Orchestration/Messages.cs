using Stormline.Optimization.Progress;
using Stormline.Pipeline.Storage;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Orchestration;

/// <summary>One attempt at a study, which is one orchestration.</summary>
internal sealed record StudyRun(string Id, string Key, string Attempt)
{
    private const int LongestInstanceId = 100;

    /// <summary>Starts with the key, so that a prefix finds every orchestration of a study.</summary>
    public string InstanceId()
    {
        var name = $"{Key}_{Attempt}_{Id}";
        return name[..Math.Min(name.Length, LongestInstanceId)];
    }
}

/// <summary>Where a study stands at the start of a round.</summary>
/// <param name="Unsaved">The iterations that are not yet in the history table.</param>
internal sealed record StudyPosition(StudyRun Run, Checkpoint At, IReadOnlyList<Standing> Unsaved)
{
    public static StudyPosition Of(StudyRecord study)
    {
        var run = new StudyRun(
            study.Id,
            study.Key,
            study.Attempt ?? throw new InvalidOperationException("The study has no attempt.")
        );
        return new StudyPosition(run, study.Checkpoint ?? Checkpoint.First(run.Attempt), []);
    }
}

/// <param name="Saved">Whether the position went to the tables.</param>
internal sealed record PlannedRound(Round Round, StopRule? Rule, bool Saved, GapRule? Gaps = null);

internal sealed record WorkOrder(StudyRun Run, string Origin, int Round, int Index, int Format = 0);

/// <param name="IsHopeless">The inputs allow no answer, so resuming cannot help.</param>
internal sealed record StudyFailure(StudyRun Run, string Reason, bool IsHopeless = false);

/// <summary>A sweep runs its members in batches, so that its history stays short.</summary>
internal sealed record SweepPosition(StudyRun Run, int Batch);

/// <param name="Members">None when every member has finished.</param>
internal sealed record MemberBatch(IReadOnlyList<StudyPosition> Members, int MaxConcurrent);

/// <summary>
/// What every activity returns. Setbacks are values, because the hosts differ in what they keep of an exception.
/// </summary>
/// <param name="Cancelled">Whether the user had cancelled the study by the time the activity ended.</param>
internal sealed record Reply<T>(T? Value, bool Cancelled = false, Setback? Setback = null, string? Reason = null);

internal enum Setback
{
    /// <summary>The work threw. It gets a few more tries.</summary>
    Failed,

    /// <summary>
    /// The worker was stopping, or storage was away. The work is tried again for as long as it takes.
    /// </summary>
    Interrupted,

    /// <summary>The study's inputs allow no answer, so another try would change nothing.</summary>
    Refused,

    /// <summary>The attempt no longer has the study, and its orchestration must end.</summary>
    Dropped,

    /// <summary>Another version stored the study's rounds, so it must start them again.</summary>
    Outdated,
}
