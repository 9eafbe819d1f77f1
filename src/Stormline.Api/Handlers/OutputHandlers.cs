using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Stormline.Pipeline;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;

namespace Stormline.Api.Handlers;

/// <summary>Serves what a study has produced.</summary>
internal sealed class OutputHandlers(StudyReader reader, StudyTables tables)
{
    public Task<IResult> ResultAsync(ApiCall call) => FileAsync(call with { Name = StudyBlobs.ResultName });

    public Task<IResult> ReportAsync(ApiCall call) => FileAsync(call with { Name = StudyBlobs.ReportName });

    public async Task<IResult> ListAsync(ApiCall call)
    {
        using var outputs = await OpenAsync(call);
        return Bodies.Json(Names(outputs));
    }

    public async Task<IResult> FileAsync(ApiCall call)
    {
        using var outputs = await OpenAsync(call);
        var entry = outputs.GetEntry(call.Name)
            ?? throw new RefusedException(
                Refusal.NotFound,
                $"The study has no such file. It has {string.Join(", ", Names(outputs))}."
            );
        await using var content = await entry.OpenAsync(call.Aborted);
        return await call.FileAsync(content, ContentPolicies.Report);
    }

    public async Task<IResult> IterationsAsync(ApiCall call)
    {
        var study = await reader.GetAsync(call.Id, call.Aborted);
        return Bodies.Json(await tables.IterationsAsync(study.Key, study.Standing.Iteration, call.Aborted));
    }

    public async Task<IResult> ScenariosAsync(ApiCall call) =>
        Bodies.Json(await tables.ScenariosAsync((await reader.GetAsync(call.Id, call.Aborted)).Key, call.Aborted));

    private static string[] Names(ZipArchive outputs) => [.. outputs.Entries.Select(entry => entry.FullName)];

    private async Task<ZipArchive> OpenAsync(ApiCall call) =>
        await reader.OpenOutputsAsync(await reader.GetAsync(call.Id, call.Aborted), call.Aborted);
}
