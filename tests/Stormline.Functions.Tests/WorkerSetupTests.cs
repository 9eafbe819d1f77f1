using System.Text.Json;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Azure.Functions.Worker.Core.FunctionMetadata;
using Microsoft.DurableTask.Client;
using Microsoft.DurableTask.Worker;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Stormline.Optimization.Progress;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Live;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;
using Stormline.Studies;
using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.Functions.Tests;

/// <summary>Builds the app's worker as its <c>Program</c> does, without starting it or reaching storage.</summary>
public sealed class WorkerSetupTests : IDisposable
{
    private readonly IHost app;

    public WorkerSetupTests()
    {
        var builder = FunctionsApplication.CreateBuilder([]);
        builder.ConfigureFunctionsWebApplication();

        // In the app, generated start-up code makes this call.
        builder.ConfigureDurableExtension();
        builder.AddStormline(
            AppSettings.Read(name => name == AppSettings.StorageConnection ? "UseDevelopmentStorage=true" : null)
        );
        app = builder.Build();
    }

    [Fact]
    public void EveryOrchestratorAndActivityIsIndexedAndCanBeMade()
    {
        var indexed = new List<IFunctionMetadata>();
        foreach (var transformer in app.Services.GetServices<IFunctionMetadataTransformer>())
        {
            transformer.Transform(indexed);
        }

        Assert.Equal(
            PipelineTasks.Orchestrators.Keys.Concat(PipelineTasks.Activities.Keys).Order(),
            indexed.Select(function => function.Name).Order()
        );
        using var invocation = app.Services.CreateScope();
        var factory = invocation.ServiceProvider.GetRequiredService<IDurableTaskFactory>();
        Assert.All(PipelineTasks.Activities.Keys, name =>
            Assert.True(factory.TryCreateActivity(name, invocation.ServiceProvider, out _))
        );
        Assert.All(PipelineTasks.Orchestrators.Keys, name =>
            Assert.True(factory.TryCreateOrchestrator(name, invocation.ServiceProvider, out _))
        );
        Assert.NotNull(invocation.ServiceProvider.GetService<StudyControl>());
        Assert.NotNull(invocation.ServiceProvider.GetService<QueueIntake>());
    }

    [Fact]
    public void EveryMessageSurvivesTheHostsSerializersAsItDoesTheTools()
    {
        var run = new StudyRun("id", "key", "attempt");
        var standing = new Standing(3, 1.5, 0.1 + 0.2, null);
        var position = new StudyPosition(
            run,
            new Checkpoint("origin", 4, standing, StopReason.Time, new Usage(9, 2.5)),
            [standing]
        );
        var tally = new Tally
        {
            ProvenBound = 1,
            BoundParts = 2,
            BoundOffset = -3,
            CandidateCosts = [4],
            Scenarios = 5,
            Alpha = 0.9,
        };
        object[] messages =
        [
            position,
            run,
            new WorkOrder(run, "origin", 4, 7),
            new StudyFailure(run, "why"),
            new SweepPosition(run, 2),
            new LivePosition(run, "origin"),
            new Reply<LiveWait>(new LiveWait(DateTimeOffset.UnixEpoch)),
            new Reply<PlannedRound>(
                new PlannedRound(new Round("solving", ["scenario 1"], tally, 0.25), new StopRule(0.01, 600, 10), true),
                true
            ),
            new Reply<WorkReport>(new WorkReport(new Findings(-1.5, [new ScenarioCosts(1, 0.5, [2, null])]), 3)),
            new Reply<MemberBatch>(new MemberBatch([position], 2)),
            new Reply<bool>(false, Setback: Setback.Interrupted, Reason: "why"),
        ];
        var worker = app.Services.GetRequiredService<IOptions<DurableTaskWorkerOptions>>().Value.DataConverter;
        var client = app.Services.GetRequiredService<IOptions<DurableTaskClientOptions>>().Value.DataConverter;

        Assert.All(messages, message =>
        {
            var json = JsonSerializer.Serialize(message, StudyJson.Options);
            Assert.Equal(json, client.Serialize(message));
            Assert.Equal(json, worker.Serialize(worker.Deserialize(json, message.GetType())));
        });
    }

    public void Dispose() => app.Dispose();
}
