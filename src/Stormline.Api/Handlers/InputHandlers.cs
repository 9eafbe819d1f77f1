using Microsoft.AspNetCore.Http;
using Stormline.Inputs;
using Stormline.Pipeline;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;

namespace Stormline.Api.Handlers;

internal sealed record StoredInputs(string Name, IReadOnlyList<string> Files);

/// <summary>Stores files once, for many requests.</summary>
internal sealed class InputHandlers(StudyBlobs blobs)
{
    public async Task<IResult> PutAsync(ApiCall call)
    {
        if (!Names.IsValid(call.Name))
        {
            throw new InputException("name", Names.Rule);
        }

        var zip = await call.ReadAsync();
        var files = FileZip.Read(zip);
        await blobs.PutNamedInputsAsync(call.Name, zip, call.Aborted);
        return Bodies.Json(new StoredInputs(call.Name, [.. files.Select(file => file.Path)]), 201);
    }

    public async Task<IResult> DeleteAsync(ApiCall call) =>
        Names.IsValid(call.Name) && await blobs.RemoveNamedInputsAsync(call.Name, call.Aborted)
            ? Results.NoContent()
            : throw new RefusedException(Refusal.NotFound, $"No inputs are stored as '{call.Name}'.");
}
