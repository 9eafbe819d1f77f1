using System.Text.Json;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Worker;
using Microsoft.Extensions.DependencyInjection;
using Stormline.Pipeline;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Orchestration;
using Stormline.Studies;

namespace Stormline.Functions;

internal static class FunctionsSetup
{
    public static void AddStormline(this IFunctionsWorkerApplicationBuilder builder, AppSettings settings)
    {
        // These options are the only way to Durable's serializer in this host.
        builder
            .Services.Configure<JsonSerializerOptions>(options => StudyJson.Configure(options))
            .AddPipeline(settings.Storage, StudyKinds.BuiltIn)
            .AddSingleton(settings)
            .AddSingleton<IWorkerHost, FunctionsHost>()
            .AddScoped<FunctionsHub>()
            .AddScoped<ITaskHub>(services => services.GetRequiredService<FunctionsHub>());

        // These are indexed when the app starts, and so are absent from functions.metadata.
        builder
            .ConfigureDurableWorker()
            .AddTasks(tasks =>
            {
                foreach (var (name, type) in PipelineTasks.Orchestrators)
                {
                    tasks.AddOrchestrator(name, type);
                }

                foreach (var (name, type) in PipelineTasks.Activities)
                {
                    tasks.AddActivity(name, type);
                }
            });
    }
}
