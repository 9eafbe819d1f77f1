using System.Collections.Concurrent;
using System.Diagnostics;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Orchestration;

public sealed class StudyOrchestratorTests(WorkerFixture fixture) : PipelineTest(fixture)
{
    [Fact]
    public async Task AStudyOfManyRoundsKeepsItsHistoryAndStatesItsUsage()
    {
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 25,
                scenarios = 3,
                waitSeconds = 0.02,
            }
        );

        var result = await Rig.ResultAsync(id);

        Trials.AssertWholeCourse(result, rounds: 25);
        Assert.Equal(id, (string?)result["id"]);
        Assert.Equal((25 * 3) + 26 + 1, (int)result["usage"]!["activities"]!);
        Assert.True((double)result["usage"]!["solverSeconds"]! >= 25 * 3 * 0.015);
        var study = await Rig.FinishedAsync(id);
        var scenarios = await Rig.Get<StudyTables>().ScenariosAsync(study.Key, Token);
        Assert.Equal([-1, 0, 1], scenarios.Select(scenario => (double)scenario["deviation"]!));
        await Eventually.GetAsync(
            () =>
                Rig.Get<StorageAccount>()
                    .Blobs.GetBlobContainersAsync(prefix: $"work-{study.Key}", cancellationToken: Token)
                    .CountAsync(Token)
                    .AsTask(),
            count => count == 0,
            "the working values to go"
        );
    }

    [Fact]
    public async Task ARoundMayHaveHundredsOfPieces() =>
        Trials.AssertWholeCourse(
            await Rig.ResultAsync(
                await Rig.SubmitAsync(
                    new
                    {
                        kind = "trial",
                        rounds = 1,
                        scenarios = 250,
                    }
                )
            ),
            rounds: 1
        );

    [Fact]
    public async Task TheTimeLimitStopsAStudyWithItsBestPlan()
    {
        var result = await Rig.ResultAsync(
            await Rig.SubmitAsync(
                new
                {
                    kind = "trial",
                    rounds = 50,
                    waitSeconds = 0.3,
                    timeLimitSeconds = 0.2,
                }
            )
        );

        Assert.Equal("time", (string?)result["stopReason"]);
        Assert.Equal(149, (double)result["objective"]!, 6);
    }

    [Fact]
    public async Task AScenarioThatKeepsFailingFailsTheStudyAndIsNamed()
    {
        using var stage = new Stage();
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 3,
                scenarios = 4,
                stage = stage.Folder,
                brokenScenario = 2,
            }
        );

        var failed = await Rig.FinishedAsync(id);

        Assert.Equal(StudyStatus.Failed, failed.Status);
        Assert.Equal("The work on scenario 2 (solving) failed 3 times: The solver gave up.", failed.Error);
        await Assert.ThrowsAsync<RefusedException>(() => Rig.ResultAsync(id));

        stage.Mend();
        await Rig.Get<StudyControl>().ResumeAsync(id, Token);

        Trials.AssertWholeCourse(await Rig.ResultAsync(id), rounds: 3);
        Assert.Equal([4, 4, 3 + 3 + 1], [stage.Began(0), stage.Began(1), stage.Began(2)]);
    }

    [Fact]
    public async Task EveryActivityIsTracedWithTheStudysId()
    {
        var spans = new ConcurrentBag<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.SourceName,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);

        await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                id = "traced",
                rounds = 1,
            }
        );
        await Eventually.TrueAsync(() => Names().Contains("FinishV1"), "the last span");

        Assert.Equal(["FinishV1", "PlanV1", "PlanV1", "Submit", "WorkV1", "WorkV1"], Names());

        List<string> Names() =>
            [
                .. spans
                    .Where(span => Equals(span.GetTagItem(Telemetry.StudyIdTag), "traced"))
                    .Select(span => span.OperationName)
                    .Order(StringComparer.Ordinal),
            ];
    }
}
