using Microsoft.AspNetCore.Http;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Api.Handlers;

/// <summary>Starts, finds, stops and removes studies.</summary>
internal sealed class StudyHandlers(
    StudyIntake intake,
    Dispatcher dispatcher,
    StudyControl control,
    StudyReader reader,
    StudyIndex index,
    StudyKinds kinds
)
{
    public async Task<IResult> SubmitAsync(ApiCall call)
    {
        var study = await intake.SubmitAsync(
            await intake.CheckAsync(await call.ReadUploadAsync(), call.Aborted),
            null,
            call.Aborted
        );
        await dispatcher.StartWaitingAsync(CancellationToken.None);
        return Accepted(call, study);
    }

    public async Task<IResult> ListAsync(ApiCall call) =>
        Bodies.Json(StudyListView.Of(await index.ListAsync(StudyQuery.Read(call.Request.Query, kinds), call.Aborted)));

    public async Task<IResult> GetAsync(ApiCall call) =>
        Bodies.Json(StudyView.Of(await reader.GetAsync(call.Id, call.Aborted)));

    // These three go on to their end even if the caller hangs up.
    public async Task<IResult> CancelAsync(ApiCall call) =>
        Accepted(call, await control.CancelAsync(call.Id, CancellationToken.None));

    public async Task<IResult> ResumeAsync(ApiCall call) =>
        Accepted(call, await control.ResumeAsync(call.Id, CancellationToken.None));

    public async Task<IResult> DeleteAsync(ApiCall call)
    {
        await control.DeleteAsync(call.Id, CancellationToken.None);
        return Results.NoContent();
    }

    private static IResult Accepted(ApiCall call, StudyRecord study)
    {
        call.Request.HttpContext.Response.Headers.Location = $"{ApiRoutes.Prefix}/studies/{study.Id}";
        return Bodies.Json(StudyView.Of(study), 202);
    }
}
