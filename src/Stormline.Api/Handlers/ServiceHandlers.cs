using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Stormline.Optimization;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Api.Handlers;

/// <summary>Each field is <c>ok</c> or <c>failing</c>.</summary>
internal sealed record Health(string Status, string Storage, string Solver);

/// <summary>Says whether the service works, and what it offers.</summary>
internal sealed class ServiceHandlers(StorageAccount storage, StudyKinds kinds, ILogger<ServiceHandlers> logger)
{
    private static readonly TimeSpan LongestProbe = TimeSpan.FromSeconds(5);

    public async Task<IResult> HealthAsync(ApiCall call)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(call.Aborted);
        timeout.CancelAfter(LongestProbe);
        var storageWorks = await PassesAsync("storage", () => storage.ProbeAsync(timeout.Token));
        var solverWorks = await PassesAsync("solver", () => Task.Run(SolverProbe.Run, call.Aborted));
        var healthy = storageWorks && solverWorks;
        return Bodies.Json(new Health(Word(healthy), Word(storageWorks), Word(solverWorks)), healthy ? 200 : 503);
    }

    public Task<IResult> DescribeAsync(ApiCall _) => Task.FromResult(Bodies.Json(OpenApiDocument.Describe(kinds)));

    private static string Word(bool works) => works ? "ok" : "failing";

    private async Task<bool> PassesAsync(string part, Func<Task> check)
    {
        try
        {
            await check();
            return true;
        }
        catch (Exception exception)
        {
            logger.CheckFailed(exception, part);
            return false;
        }
    }
}
