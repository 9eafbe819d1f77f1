using Stormline.Pipeline.Storage;
using Stormline.Studies.Results;

namespace Stormline.Pipeline.Control;

/// <summary>A study's status as users see it, over HTTP and with <c>--json</c>.</summary>
/// <param name="Seconds">The time that counts against the study's limit.</param>
/// <param name="CanRetry">It or some of its members failed, and resuming it may help.</param>
/// <param name="Sweep">The id of the sweep that it is a member of.</param>
internal sealed record StudyView(
    string Id,
    string Kind,
    string? Name,
    StudyStatus Status,
    string? Stage,
    int Iteration,
    double? Objective,
    double? Bound,
    double? Gap,
    double Seconds,
    string? Error,
    bool HasResult,
    bool CanRetry,
    DateTimeOffset Created,
    DateTimeOffset Updated,
    DateTimeOffset? StartAt,
    bool Nightly,
    string? Sweep,
    MemberCounts? Members,
    Usage Usage
)
{
    public static StudyView Of(StudyRecord study) =>
        new(
            study.Id,
            study.Kind,
            study.Name,
            study.Status,
            study is { CancelRequested: true, IsFinished: false } ? "cancelling" : study.Stage,
            study.Standing.Iteration,
            study.Standing.Objective,
            study.Standing.Bound,
            study.Gap,
            study.Standing.Seconds,
            study.Error,
            study.HasOutputs && study.IsFinished,
            study is { IsFinished: true, IsHopeless: false, ContentHash: not null, Deleting: false }
                && (study.Status == StudyStatus.Failed || study.Members?.Failed > 0),
            study.Created,
            study.Updated,
            study.StartAt,
            study.Nightly,
            study.IsMember ? StudyKey.RootId(study.Id) : null,
            study.Members,
            study.Usage
        );
}

/// <param name="Next">Asks for the next page. Null on the last.</param>
internal sealed record StudyListView(IReadOnlyList<StudyView> Studies, string? Next)
{
    public static StudyListView Of(StudyPage page) => new([.. page.Studies.Select(StudyView.Of)], page.Next);
}
