using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.DependencyInjection;
using Stormline.Api;

namespace Stormline.Functions;

/// <summary>A trigger for each of <see cref="ApiRoutes"/>, under the route's name.</summary>
public sealed class HttpTriggers(IServiceProvider services)
{
    private const AuthorizationLevel Key = AuthorizationLevel.Function;
    private const AuthorizationLevel Open = AuthorizationLevel.Anonymous;

    [Function(nameof(SubmitStudy))]
    public Task<IResult> SubmitStudy(
        [HttpTrigger(Key, "post", Route = "studies")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => AnswerAsync(client, new ApiCall(request));

    [Function(nameof(ListStudies))]
    public Task<IResult> ListStudies(
        [HttpTrigger(Key, "get", Route = "studies")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => AnswerAsync(client, new ApiCall(request));

    [Function(nameof(GetStudy))]
    public Task<IResult> GetStudy(
        [HttpTrigger(Key, "get", Route = "studies/{id}")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(DeleteStudy))]
    public Task<IResult> DeleteStudy(
        [HttpTrigger(Key, "delete", Route = "studies/{id}")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(CancelStudy))]
    public Task<IResult> CancelStudy(
        [HttpTrigger(Key, "post", Route = "studies/{id}/cancel")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(ResumeStudy))]
    public Task<IResult> ResumeStudy(
        [HttpTrigger(Key, "post", Route = "studies/{id}/resume")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(GetResult))]
    public Task<IResult> GetResult(
        [HttpTrigger(Key, "get", Route = "studies/{id}/result")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(GetReport))]
    public Task<IResult> GetReport(
        [HttpTrigger(Key, "get", Route = "studies/{id}/report")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(ListFiles))]
    public Task<IResult> ListFiles(
        [HttpTrigger(Key, "get", Route = "studies/{id}/files")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(GetFile))]
    public Task<IResult> GetFile(
        [HttpTrigger(Key, "get", Route = "studies/{id}/files/{name}")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id,
        string name
    ) => AnswerAsync(client, new ApiCall(request, id, name));

    [Function(nameof(GetIterations))]
    public Task<IResult> GetIterations(
        [HttpTrigger(Key, "get", Route = "studies/{id}/iterations")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(GetScenarios))]
    public Task<IResult> GetScenarios(
        [HttpTrigger(Key, "get", Route = "studies/{id}/scenarios")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(GetInstruction))]
    public Task<IResult> GetInstruction(
        [HttpTrigger(Key, "get", Route = "studies/{id}/instruction")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(PostObservation))]
    public Task<IResult> PostObservation(
        [HttpTrigger(Key, "post", Route = "studies/{id}/observations")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string id
    ) => AnswerAsync(client, new ApiCall(request, id));

    [Function(nameof(PutInputs))]
    public Task<IResult> PutInputs(
        [HttpTrigger(Key, "put", Route = "inputs/{name}")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string name
    ) => AnswerAsync(client, new ApiCall(request, Name: name));

    [Function(nameof(DeleteInputs))]
    public Task<IResult> DeleteInputs(
        [HttpTrigger(Key, "delete", Route = "inputs/{name}")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string name
    ) => AnswerAsync(client, new ApiCall(request, Name: name));

    [Function(nameof(GetStarter))]
    public Task<IResult> GetStarter(
        [HttpTrigger(Key, "get", Route = "starters/{name}")] HttpRequest request,
        [DurableClient] DurableTaskClient client,
        string name
    ) => AnswerAsync(client, new ApiCall(request, Name: name));

    [Function(nameof(GetPage))]
    public Task<IResult> GetPage([HttpTrigger(Open, "get", Route = "page")] HttpRequest request) =>
        AnswerOpenlyAsync(new ApiCall(request));

    [Function(nameof(GetPageFile))]
    public Task<IResult> GetPageFile(
        [HttpTrigger(Open, "get", Route = "page/{name}")] HttpRequest request,
        string name
    ) => AnswerOpenlyAsync(new ApiCall(request, Name: name));

    [Function(nameof(GetHealth))]
    public Task<IResult> GetHealth(
        [HttpTrigger(Key, "get", Route = "health")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => AnswerAsync(client, new ApiCall(request));

    [Function(nameof(GetOpenApi))]
    public Task<IResult> GetOpenApi(
        [HttpTrigger(Key, "get", Route = "openapi.json")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => AnswerAsync(client, new ApiCall(request));

    private Task<IResult> AnswerAsync(DurableTaskClient client, ApiCall call, [CallerMemberName] string route = "")
    {
        services.GetRequiredService<FunctionsHub>().Bind(client);
        return ApiRoutes.Named(route).AnswerAsync(services, call);
    }

    private Task<IResult> AnswerOpenlyAsync(ApiCall call, [CallerMemberName] string route = "") =>
        ApiRoutes.Named(route).AnswerAsync(services, call);
}
