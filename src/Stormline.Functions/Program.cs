using Azure.Monitor.OpenTelemetry.Exporter;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Stormline.Functions;
using Stormline.Pipeline;

var builder = FunctionsApplication.CreateBuilder(args);
builder.ConfigureFunctionsWebApplication();
var settings = AppSettings.Read(Environment.GetEnvironmentVariable);
builder.AddStormline(settings);

if (settings.InsightsConnection is not null)
{
    builder
        .Services.AddOpenTelemetry()
        .WithTracing(tracing => tracing.AddSource(Telemetry.SourceName))
        .UseFunctionsWorkerDefaults()
        .UseAzureMonitorExporter(exporter =>
            (exporter.ConnectionString, exporter.Credential) = (settings.InsightsConnection, settings.Identity)
        );
}

await builder.Build().RunAsync();
