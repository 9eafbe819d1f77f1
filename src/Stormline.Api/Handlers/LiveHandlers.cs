using Microsoft.AspNetCore.Http;
using Stormline.Inputs;
using Stormline.Pipeline.Live;
using Stormline.Studies.Requests;

namespace Stormline.Api.Handlers;

/// <summary>The routes of a live restoration.</summary>
internal sealed class LiveHandlers(LiveControl live)
{
    public async Task<IResult> InstructionAsync(ApiCall call) =>
        Bodies.Json(await live.InstructionAsync(call.Id, call.Aborted));

    public async Task<IResult> ObserveAsync(ApiCall call)
    {
        var json = RequestReader.Parse(new InputFile("observation", await call.ReadAsync()));
        return Bodies.Json(await live.ObserveAsync(call.Id, json, CancellationToken.None), 202);
    }
}
