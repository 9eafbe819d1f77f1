using DurableTask.Core;
using DurableTask.Core.History;
using DurableTask.Core.Middleware;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Worker;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.DependencyInjection;
using Stormline.Pipeline.Orchestration;

namespace Stormline.Cli.Local;

/// <summary>Runs the pipeline's orchestrators and activities in this process.</summary>
internal sealed class LocalWorker : IDisposable
{
    public const int MostDeliveries = 8;

    private readonly LocalHub hub;
    private readonly TaskHubWorker worker;

    public LocalWorker(LocalHub hub, IServiceProvider services)
    {
        this.hub = hub;
        worker = new TaskHubWorker(hub.Service) { ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails };
        var shims = new DurableTaskShimFactory(new DurableTaskWorkerOptions { DataConverter = LocalHub.Converter });
        foreach (var (name, type) in PipelineTasks.Orchestrators)
        {
            var orchestrator = (ITaskOrchestrator)Activator.CreateInstance(type)!;
            worker.AddTaskOrchestrations(
                new Creator<TaskOrchestration>(name, () => shims.CreateOrchestration(name, orchestrator))
            );
        }

        foreach (var (name, type) in PipelineTasks.Activities)
        {
            var activity = shims.CreateActivity(name, (ITaskActivity)ActivatorUtilities.CreateInstance(services, type));
            worker.AddTaskActivities(new Creator<TaskActivity>(name, () => activity));
        }

        worker.AddActivityDispatcherMiddleware(RunActivityAsync);
    }

    public Task StartAsync() => worker.StartAsync();

    /// <summary>Takes no more activities.</summary>
    public Task CloseAsync() => worker.TaskActivityDispatcher.StopAsync(forced: true);

    /// <summary>Waits for the activities to reply, and hands the orchestrations to the other workers.</summary>
    public async Task StopAsync()
    {
        do
        {
            await Task.Delay(100);
        } while (!hub.Slots.AreFree);

        await worker.TaskOrchestrationDispatcher.StopAsync(forced: true);
        await hub.Service.StopAsync(isForced: false);
    }

    public void Dispose() => worker.Dispose();

    private async Task RunActivityAsync(DispatchMiddlewareContext context, Func<Task> next)
    {
        // Work that takes its process down, as by running out of memory, would otherwise come back for ever.
        if (context.GetProperty<WorkItemMetadata>().DeliveryAttempt > MostDeliveries)
        {
            var failure = new FailureDetails(
                new InvalidOperationException($"Its worker died {MostDeliveries} times while running it.")
            );
            var scheduled = context.GetProperty<TaskScheduledEvent>();
            context.SetProperty(
                new ActivityExecutionResult
                {
                    ResponseEvent = new TaskFailedEvent(-1, scheduled.EventId, null, null, failure),
                }
            );
            return;
        }

        await hub.Slots.RunAsync(next);
    }

    private sealed class Creator<T> : ObjectCreator<T>
    {
        private readonly Func<T> create;

        public Creator(string name, Func<T> create) => (Name, Version, this.create) = (name, "", create);

        public override T Create() => create();
    }
}
