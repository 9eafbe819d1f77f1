using Microsoft.AspNetCore.Http;
using Stormline.Pipeline;
using Stormline.Pipeline.Submissions;
using Stormline.Reports.Pages;
using Stormline.Studies.Catalog;
using Stormline.Studies.Starters;

namespace Stormline.Api.Handlers;

/// <summary>Serves the studies page, embedded from the <c>Page</c> folder, and the samples that it offers.</summary>
internal static class PageHandlers
{
    private const string Index = "index.html";

    // The empty tab that the page puts a report in.
    private const string Viewer = "viewer.html";

    public static Task<IResult> PageAsync(ApiCall call) => FileAsync(call with { Name = Index });

    public static async Task<IResult> FileAsync(ApiCall call)
    {
        await using var content = typeof(PageHandlers).Assembly.GetManifestResourceStream(call.Name)
            ?? typeof(ReportPage).Assembly.GetManifestResourceStream(call.Name)
            ?? throw new RefusedException(Refusal.NotFound, "The studies page has no such file.");
        return await call.FileAsync(content, call.Name == Viewer ? ContentPolicies.Report : ContentPolicies.Page);
    }

    public static Task<IResult> StarterAsync(ApiCall call)
    {
        var kind = StudyCatalog.BuiltIn.Find(call.Name, "name").Kind;
        var zip = FileZip.Write(Starter.FilesWithSchemas(kind));
        return Task.FromResult(Results.Bytes(zip, MediaTypes.Zip, $"{kind}.zip"));
    }
}
