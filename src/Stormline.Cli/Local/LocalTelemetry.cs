using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Resources;
using Stormline.Pipeline;

namespace Stormline.Cli.Local;

internal enum LogStyle
{
    None,
    Text,
    Json,
}

/// <summary>
/// Logs to standard error, and sends traces and logs to an OpenTelemetry collector when one is named.
/// </summary>
internal static class LocalTelemetry
{
    public static IServiceCollection AddLocalTelemetry(this IServiceCollection services, LogStyle style)
    {
        const string Time = "yyyy-MM-ddTHH:mm:ssZ";
        services.AddLogging(logging =>
        {
            if (style == LogStyle.Text)
            {
                logging.AddSimpleConsole(text =>
                    (text.SingleLine, text.TimestampFormat, text.UseUtcTimestamp) = (true, Time + " ", true)
                );
            }
            else if (style == LogStyle.Json)
            {
                logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Time, true));
            }

            logging.Services.Configure<Microsoft.Extensions.Logging.Console.ConsoleLoggerOptions>(console =>
                console.LogToStandardErrorThreshold = LogLevel.Trace
            );
        });
        if (!string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT")))
        {
            services
                .AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("stormline"))
                .WithTracing(tracing => tracing.AddSource(Telemetry.SourceName))
                .UseOtlpExporter();
        }

        return services;
    }
}
