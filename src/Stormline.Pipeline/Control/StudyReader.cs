using System.IO.Compression;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline.Control;

/// <summary>Finds a study and its outputs by id, or says why it cannot.</summary>
internal sealed class StudyReader(StudyIndex index, StudyBlobs blobs)
{
    public async Task<StudyRecord> GetAsync(string id, CancellationToken cancellation) =>
        await index.FindByIdAsync(id, cancellation)
        ?? throw new RefusedException(Refusal.NotFound, $"There is no study '{id}'.");

    public async Task<ZipArchive> OpenOutputsAsync(StudyRecord study, CancellationToken cancellation) =>
        (study is { HasOutputs: true, IsFinished: true } ? await blobs.FindOutputsAsync(study.Key, cancellation) : null)
        ?? throw new RefusedException(
            Refusal.Conflict,
            study.Status switch
            {
                StudyStatus.Failed => $"The study '{study.Id}' failed, and has no result. {study.Error}",
                StudyStatus.Cancelled => $"The study '{study.Id}' was cancelled before it had a result.",
                _ => $"The study '{study.Id}' has not finished.",
            }
        );
}
