using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Stormline.Api;

/// <summary>The routes on Kestrel, for <c>stormline serve</c>.</summary>
internal static class ApiServer
{
    private const string NoRoute = $"There is no such route. {ApiRoutes.Prefix}/openapi.json lists them.";

    /// <param name="pipeline">The services that the handlers use.</param>
    public static async Task<WebApplication> StartAsync(
        IServiceProvider pipeline,
        IPEndPoint address,
        string? key,
        CancellationToken cancellation
    )
    {
        // An empty builder reads no settings, so no variable or file can make it listen anywhere else.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Listen(address);
            });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();

        var app = builder.Build();
        var guard = new AccessGuard(key);
        app.Use(
            (context, next) =>
                !IsOpen(context) && guard.Refusal(context.Request) is { } refusal
                    ? refusal.ExecuteAsync(context)
                    : next(context)
        );
        app.UseStatusCodePages(page =>
            new Problem(page.HttpContext.Response.StatusCode, NoRoute).ExecuteAsync(page.HttpContext)
        );
        Map(app, "/", ApiRoutes.Named("GetPage"), pipeline);
        foreach (var route in ApiRoutes.All)
        {
            Map(app, $"{ApiRoutes.Prefix}/{route.Template}", route, pipeline);
        }

        await app.StartAsync(cancellation);
        return app;
    }

    private static bool IsOpen(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<ApiRoute>() is { IsOpen: true };

    private static void Map(WebApplication app, string pattern, ApiRoute route, IServiceProvider pipeline)
    {
        app.MapMethods(pattern, [route.Method], (RequestDelegate)AnswerAsync).WithMetadata(route);

        async Task AnswerAsync(HttpContext context)
        {
            var values = context.Request.RouteValues;
            var call = new ApiCall(context.Request, $"{values["id"]}", $"{values["name"]}");
            await (await route.AnswerAsync(pipeline, call)).ExecuteAsync(context);
        }
    }

    /// <summary>Leaves Ctrl-C to the command.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
