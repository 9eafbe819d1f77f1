using System.Globalization;
using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using Stormline.Inputs;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;

namespace Stormline.Pipeline.Control;

/// <summary>
/// Takes studies in. Once a study is in the index it is safe, and the <see cref="Dispatcher"/> will start it.
/// </summary>
internal sealed class StudyIntake(
    StudyIndex index,
    StudyBlobs blobs,
    StudyKinds kinds,
    TimeProvider clock,
    ILogger<StudyIntake> logger
)
{
    /// <summary>
    /// Checks a JSON request or a zip that was sent to a server, with the stored inputs that it names.
    /// </summary>
    public async Task<Submission> CheckAsync(ReadOnlyMemory<byte> upload, CancellationToken cancellation)
    {
        var bundle = FileZip.IsZip(upload.Span)
            ? StudyBundle.FromZip(upload)
            : new StudyBundle(new InputFile("request", upload), []);
        if (bundle.ReadRequest()["inputs"]?.ToString() is { } name)
        {
            var stored = (Names.IsValid(name) ? await blobs.FindNamedInputsAsync(name, cancellation) : null)
                ?? throw new InputException(
                    "$.inputs",
                    $"No inputs are stored as '{name}'. Store a zip with PUT /api/inputs/NAME."
                );
            bundle = bundle with
            {
                Files = [.. bundle.Files.UnionBy(stored, file => file.Path, StringComparer.OrdinalIgnoreCase)],
            };
        }

        return Submission.FromBundle(bundle, kinds);
    }

    /// <summary>Stores a study as queued. The same id with the same content gives the study that is there.</summary>
    /// <param name="defaultId">For a request that has no id. A new one is made when this is null too.</param>
    public async Task<StudyRecord> SubmitAsync(Submission submission, string? defaultId, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var (bundle, request, sweep) = submission;
        var study = new StudyRecord
        {
            Id = request.Id ?? defaultId ?? NewId(request.Kind, now),
            Key = StudyKey.New(now),
            Kind = request.Kind,
            Name = request.Name,
            ContentHash = bundle.ContentHash(),
            Created = now,
            Updated = now,
            Members = sweep is null ? null : new MemberCounts(sweep.Count, 0, 0),
            StartAt = sweep?.StartAt,
            Nightly = sweep?.Request.Nightly ?? false,
        };
        using var span = Telemetry.StartSpan("Submit", study.Id);
        var stored = await index.FindByIdAsync(study.Id, cancellation) ?? await AddAsync(study, bundle);
        return stored switch
        {
            null or { Deleting: true } => throw new RefusedException(
                Refusal.Conflict,
                $"The study '{study.Id}' is being deleted."
            ),
            _ when stored.ContentHash != study.ContentHash => throw new RefusedException(
                Refusal.Conflict,
                $"The id '{study.Id}' belongs to a study with other content. Use another id, or delete that study."
            ),
            _ => stored,
        };
    }

    private static string NewId(string kind, DateTimeOffset now) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{kind}-{now:yyyyMMdd}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}"
        );

    // Does not stop half-way, which would leave inputs that no row names.
    private async Task<StudyRecord?> AddAsync(StudyRecord study, StudyBundle bundle)
    {
        await blobs.PutBundleAsync(study.Key, bundle, CancellationToken.None);
        var stored = await index.TryAddAsync(study, CancellationToken.None)
            ? study
            : await index.FindByIdAsync(study.Id, CancellationToken.None);
        if (stored?.Key == study.Key)
        {
            logger.Submitted(study.Id, study.Kind);
        }
        else
        {
            await blobs.RemoveAsync(study.Key, CancellationToken.None);
        }

        return stored;
    }
}
