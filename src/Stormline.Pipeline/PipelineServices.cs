using Microsoft.Extensions.DependencyInjection;
using Stormline.Pipeline.Activities;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Live;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline;

internal static class PipelineServices
{
    /// <summary>
    /// Adds the pipeline. The host adds logging, an <see cref="IWorkerHost"/> and an <see cref="ITaskHub"/>.
    /// </summary>
    public static IServiceCollection AddPipeline(
        this IServiceCollection services,
        StorageAccount storage,
        StudyKinds kinds
    ) =>
        services
            .AddSingleton(storage)
            .AddSingleton(kinds)
            .AddSingleton(TimeProvider.System)
            .AddSingleton<StudyIndex>()
            .AddSingleton<StudyTables>()
            .AddSingleton<StudyBlobs>()
            .AddSingleton<LoadedStudies>()
            .AddSingleton<ActivityRunner>()
            .AddSingleton<StudyEnding>()
            .AddSingleton<StudyReader>()
            .AddTransient<Dispatcher>()
            .AddTransient<StudyIntake>()
            .AddTransient<QueueIntake>()
            .AddTransient<LiveControl>()
            .AddTransient<StudyControl>();
}
