using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Stormline.Pipeline.Submissions;
using Stormline.Studies;

namespace Stormline.Api.Handlers;

/// <summary>Reads and writes the bodies of requests and responses.</summary>
internal static class Bodies
{
    public static IResult Json<T>(T value, int status = 200) =>
        Results.Json(value, StudyJson.Options, statusCode: status);

    /// <summary>The text file that the call names.</summary>
    /// <param name="policy">One of <see cref="ContentPolicies"/>.</param>
    public static async Task<IResult> FileAsync(this ApiCall call, Stream content, string policy)
    {
        call.Request.HttpContext.Response.Headers.ContentSecurityPolicy = policy;
        return Results.Bytes(await BinaryData.FromStreamAsync(content, call.Aborted), MediaTypes.OfTextFile(call.Name));
    }

    /// <summary>
    /// The whole body. One that is too large is refused by its declared length, or as soon as it passes the limit.
    /// </summary>
    public static async Task<ReadOnlyMemory<byte>> ReadAsync(this ApiCall call)
    {
        var serverLimit = call.Request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>();
        if (serverLimit is { IsReadOnly: false })
        {
            serverLimit.MaxRequestBodySize = 2L * Limits.UploadBytes;
        }

        Limits.CheckUpload(call.Request.ContentLength ?? 0);
        var body = new MemoryStream();
        var buffer = new byte[81_920];
        while (await call.Request.Body.ReadAsync(buffer, call.Aborted) is var count and > 0)
        {
            Limits.CheckUpload(body.Length + count);
            body.Write(buffer, 0, count);
        }

        return body.GetBuffer().AsMemory(0, (int)body.Length);
    }
}
