using Microsoft.Extensions.Logging;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline.Activities;

/// <summary>Marks a study as finished, and counts it in its sweep.</summary>
internal sealed class StudyEnding(StudyIndex index, ILogger<StudyEnding> logger)
{
    /// <returns>False when the attempt no longer has the study.</returns>
    public async Task<bool> EndAsync(StudyWatch watch, Func<StudyRecord, StudyRecord> end)
    {
        if (await watch.UpdateAsync(end) is not { } study)
        {
            return false;
        }

        logger.Ended(study.Id, study.Status, study.Usage.Activities, study.Error);
        if (study.IsMember)
        {
            // Only for showing progress. The sweep counts afresh before each batch.
            var failed = study.Status == StudyStatus.Failed ? 1 : 0;
            await index.UpdateAsync(
                StudyKey.Root(study.Key),
                sweep =>
                    sweep is { IsFinished: false, Members: { } counts } && counts.Finished < counts.Total
                        ? sweep with
                        {
                            Members = new MemberCounts(counts.Total, counts.Finished + 1, counts.Failed + failed),
                        }
                        : null,
                CancellationToken.None
            );
        }

        return true;
    }
}
