using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Stormline.Pipeline;
using Stormline.Pipeline.Storage;

namespace Stormline.Api;

/// <summary>One route: its handler, and what the OpenAPI description says of it.</summary>
/// <param name="Name">The operation's id, and the function's name in Azure.</param>
internal sealed record ApiRoute(
    string Name,
    string Method,
    string Template,
    Func<IServiceProvider, ApiCall, Task<IResult>> Handler
)
{
    public required string Summary { get; init; }

    /// <summary>For what holds no secret and changes nothing. It is served without a key.</summary>
    public bool IsOpen { get; init; }

    /// <summary>The media types of the request's body.</summary>
    public IReadOnlyList<string> Takes { get; init; } = [];

    /// <summary>The type of a JSON body that is not a study's request.</summary>
    public Type? Reads { get; init; }

    public IReadOnlyDictionary<string, string> Query { get; init; } = new Dictionary<string, string>();

    public int Status { get; init; } = 200;

    /// <summary>The type of a JSON response.</summary>
    public Type? Returns { get; init; }

    /// <summary>The media type of a response that is not JSON.</summary>
    public string? Serves { get; init; }

    /// <summary>Whatever goes wrong becomes a problem document, and only the log has the details.</summary>
    public async Task<IResult> AnswerAsync(IServiceProvider services, ApiCall call)
    {
        using var span = call.Id is "" ? null : Telemetry.StartSpan(Name, call.Id);
        call.Request.HttpContext.Response.Headers.XContentTypeOptions = "nosniff";
        call.Request.HttpContext.Response.Headers.CacheControl = "no-store";
        try
        {
            if (
                Template.StartsWith("studies", StringComparison.Ordinal)
                || Template.StartsWith("inputs", StringComparison.Ordinal)
            )
            {
                await services.GetRequiredService<StorageAccount>().CreateAsync(call.Aborted);
            }

            return await Handler(services, call);
        }
        catch (Exception exception)
        {
            var problem = Problem.From(exception);
            if (problem.Status >= 500 && !call.Aborted.IsCancellationRequested)
            {
                services.GetRequiredService<ILogger<ApiRoute>>().RouteFailed(exception, Name, call.Id);
            }

            return problem;
        }
    }
}

/// <summary>A request, with the values of its route.</summary>
/// <param name="Name">Of a file, stored inputs or a starter.</param>
internal sealed record ApiCall(HttpRequest Request, string Id = "", string Name = "")
{
    public CancellationToken Aborted => Request.HttpContext.RequestAborted;
}
