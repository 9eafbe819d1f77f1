using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Control;

public sealed class DispatcherTests(WorkerFixture fixture) : PipelineTest(fixture)
{
    [Fact]
    public async Task StudiesBeyondTheCapStayQueuedUntilThereIsRoom()
    {
        using var stage = new Stage();
        var cap = Rig.Get<IWorkerHost>().MostRunning;
        var ids = new List<string>();
        for (var study = 0; study < cap + 2; study++)
        {
            ids.Add(
                await Rig.SubmitAsync(
                    new
                    {
                        kind = "trial",
                        rounds = 1,
                        scenarios = 1,
                        stage = stage.Folder,
                        holdRound = 0,
                    }
                )
            );
        }

        Assert.Null((await Rig.FindAsync(ids[^1]))!.Attempt);
        stage.Release();

        Assert.All(await Task.WhenAll(ids.Select(Rig.FinishedAsync)), study =>
            Assert.Equal(StudyStatus.Completed, study.Status)
        );
    }

    [Fact]
    public async Task AStudyWhoseSubmitterDiedBeforeCreatingItsOrchestrationStillRuns()
    {
        var intake = Rig.Get<StudyIntake>();
        var request =
            """
            { "kind": "sweep", "nightly": true, "study": { "kind": "trial" }, "vary": { "optimum": [4] } }
            """u8.ToArray();
        var study = await intake.SubmitAsync(await intake.CheckAsync(request, Token), null, Token);

        await Rig.Get<StudyIndex>()
            .UpdateAsync(
                study.Key,
                row => row with { Nightly = false, Attempt = "lost", Hub = LocalHub.HubName },
                Token
            );

        Assert.Equal(4, (int)(await Rig.ResultAsync(study.Id))["objective"]!);
        await Eventually.GetAsync(
            () => Rig.Get<ITaskHub>().ListAsync("", Token),
            instances => instances.Count == 0,
            "ended orchestrations to be purged"
        );
    }
}
