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
        IServiceProvider pipeline, IPEndPoint address, string? key, CancellationToken cancellation)
    {
        // An empty builder reads no settings, so no variable or file can make it listen anywhere else.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(address);
        });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();

        var app = builder.Build();
        var guard = new AccessGuard(key);
        app.Use((context, next) => guard.Refusal(context.Request)?.ExecuteAsync(context) ?? next(context));
        app.UseStatusCodePages(page => new Problem(page.HttpContext.Response.StatusCode, NoRoute).ExecuteAsync(page.HttpContext));
        foreach (var route in ApiRoutes.All)
        {
            app.MapMethods($"{ApiRoutes.Prefix}/{route.Template}", [route.Method], (RequestDelegate)(async context =>
            {
                var values = context.Request.RouteValues;
                var result = await route.AnswerAsync(
                    pipeline, new ApiCall(context.Request, $"{values["id"]}", $"{values["name"]}"));
                await result.ExecuteAsync(context);
            }));
        }

        await app.StartAsync(cancellation);
        return app;
    }

    /// <summary>Leaves Ctrl-C to the command.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
