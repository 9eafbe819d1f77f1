using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Stormline.Inputs;
using Stormline.Pipeline;
using Stormline.Pipeline.Storage;
using Stormline.Studies;

namespace Stormline.Api;

/// <summary>An RFC 9457 problem document.</summary>
/// <param name="Errors">Each fault of bad input, with its place.</param>
internal sealed record Problem(
    int Status,
    string Detail,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<InputError>? Errors = null
) : IResult
{
    public string Type { get; init; } = "about:blank";

    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    public Task ExecuteAsync(HttpContext httpContext) =>
        Results.Json(this, StudyJson.Options, MediaTypes.Problem, Status).ExecuteAsync(httpContext);

    /// <summary>Only messages that were written for users are passed on.</summary>
    public static Problem From(Exception exception) =>
        exception switch
        {
            InputException bad => new Problem(400, bad.Message, bad.Errors),
            RefusedException { Refusal: Refusal.NotFound } => new Problem(404, exception.Message),
            RefusedException { Refusal: Refusal.TooLarge } => new Problem(413, exception.Message),
            RefusedException => new Problem(409, exception.Message),
            BadHttpRequestException bad => new Problem(bad.StatusCode, "The request's body could not be read."),
            _ when StorageAccount.IsOutage(exception) => new Problem(
                503,
                "Storage does not answer. Try again shortly."
            ),
            _ => new Problem(500, "The server failed. Its log says why."),
        };
}
