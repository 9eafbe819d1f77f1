using System.Text.Json.Nodes;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Pipeline.Tests.Orchestration;

public sealed class SweepOrchestratorTests(WorkerFixture fixture) : PipelineTest(fixture)
{
    [Fact]
    public async Task MembersAreComparedOverSeveralBatches()
    {
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "sweep",
                study = new
                {
                    kind = "trial",
                    rounds = 1,
                    scenarios = 1,
                },
                vary = new { optimum = Enumerable.Range(1, 27) },
                maxConcurrent = 1,
            }
        );

        var result = await Rig.ResultAsync(id);

        var members = result["members"]!.AsArray();
        Assert.Equal(Enumerable.Range(1, 27), members.Select(member => (int)member!["parameters"]!["optimum"]!));
        Assert.Equal(Enumerable.Range(1, 27), members.Select(member => (int)member!["objective"]!));
        Assert.All(members, member =>
            Assert.Equal(("completed", 0.0), ((string?)member!["status"], (double)member["gap"]!))
        );
        Assert.Equal("""{"items":["always"]}""", result["agreed"]!.ToJsonString());
        Assert.Equal(27 * 4, (int)result["usage"]!["activities"]!);
        Assert.Equal(5, (int)(await Rig.ResultAsync((string)members[4]!["id"]!))["objective"]!);
        Assert.Contains("<svg", await Rig.OutputAsync(id, "report.html"));
    }

    [Fact]
    public async Task TheBestMemberIsTheHighestWhereTheKindMaximises()
    {
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "sweep",
                study = JsonNode.Parse(await File.ReadAllTextAsync(TestPaths.Case("islanding/study.json"), Token)),
                list = new[] { new { windReliability = 0.9 }, new { windReliability = 0.5 } },
            }
        );

        var result = await Rig.ResultAsync(id);

        var objectives = result["members"]!.AsArray().Select(member => (double)member!["objective"]!).ToList();
        Assert.True(objectives[1] > objectives[0]);
        Assert.Equal(objectives[1], (double)result["objective"]!);
    }

    [Fact]
    public async Task AFailedMemberStopsNoOtherAndIsRetriedAlone()
    {
        using var stage = new Stage();
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "sweep",
                study = new
                {
                    kind = "trial",
                    rounds = 1,
                    scenarios = 1,
                    stage = stage.Folder,
                },
                list = new object[]
                {
                    new { optimum = 5 },
                    new { optimum = 1, brokenScenario = 0 },
                    new { optimum = 7 },
                    new { brokenScenario = 0 },
                },
            }
        );
        var first = await Rig.ResultAsync(id);
        Assert.Equal(["completed", "failed", "completed", "failed"], Statuses(first));
        Assert.Contains("scenario 0", (string?)first["members"]![1]!["error"]);
        Assert.Equal(5, (int)first["objective"]!);
        var began = stage.Began(round: 0);

        stage.Mend();
        await Rig.Get<StudyControl>().ResumeAsync($"{id}~2", Token);

        var second = await Rig.ResultAsync(id);
        Assert.Equal(["completed", "completed", "completed", "failed"], Statuses(second));
        Assert.Equal(1, (int)second["objective"]!);
        Assert.Equal(began + 1, stage.Began(round: 0));
    }

    [Fact]
    public async Task NoMoreMembersRunThanTheCapAndCancelStopsThemAll()
    {
        using var stage = new Stage();
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "sweep",
                study = new
                {
                    kind = "trial",
                    rounds = 3,
                    scenarios = 1,
                    stage = stage.Folder,
                    holdRound = 1,
                },
                vary = new { optimum = Enumerable.Range(1, 5) },
                maxConcurrent = 2,
            }
        );
        await stage.UntilBeganAsync(round: 1, pieces: 2);
        await Task.Delay(1000, Token);
        Assert.Equal(2, stage.Began(round: 0));

        await Rig.Get<StudyControl>().CancelAsync(id, Token);

        var result = await Rig.ResultAsync(id);
        Assert.Equal(StudyStatus.Cancelled, (await Rig.FinishedAsync(id)).Status);
        Assert.Equal(Enumerable.Repeat("cancelled", 5), Statuses(result));
        Assert.Equal(
            [3, 4, null, null, null],
            result["members"]!.AsArray().Select(member => (int?)member!["objective"])
        );

        stage.Release();
        await Rig.Get<StudyControl>().ResumeAsync(id, Token);
        Assert.Equal(Enumerable.Repeat("completed", 5), Statuses(await Rig.ResultAsync(id)));
    }

    [Fact]
    public async Task ASweepWhoseMembersAllFailHasFailed()
    {
        using var stage = new Stage();
        var study = new
        {
            kind = "trial",
            rounds = 1,
            stage = stage.Folder,
            brokenScenario = 1,
        };

        var sweep = await Rig.FinishedAsync(
            await Rig.SubmitAsync(
                new
                {
                    kind = "sweep",
                    study,
                    vary = new { optimum = Enumerable.Range(1, 2) },
                }
            )
        );

        Assert.Equal(StudyStatus.Failed, sweep.Status);
        Assert.Contains("scenario 1", sweep.Error);
    }

    [Fact]
    public async Task ASweepWaitsForItsStartTimeOrForTheNightlyTimer()
    {
        var (study, vary) = (new { kind = "trial", rounds = 1 }, new { optimum = Enumerable.Range(1, 1) });
        var soon = DateTimeOffset.UtcNow.AddSeconds(3);
        var timed = await Rig.SubmitAsync(
            new
            {
                kind = "sweep",
                study,
                vary,
                startAt = soon,
            }
        );
        var later = await Rig.SubmitAsync(
            new
            {
                kind = "sweep",
                study,
                vary,
                startAt = soon.AddYears(1),
            }
        );
        var nightly = await Rig.SubmitAsync(
            new
            {
                kind = "sweep",
                study,
                vary,
                nightly = true,
            }
        );

        Assert.True((await Rig.FinishedAsync(timed)).Updated >= soon);
        await Rig.Get<Dispatcher>().ReleaseNightlyAsync(savedBefore: soon.AddHours(-1), Token);
        Assert.Null((await Rig.FindAsync(nightly))!.Attempt);

        await Rig.Get<Dispatcher>().ReleaseNightlyAsync(DateTimeOffset.UtcNow, Token);
        Assert.Equal(StudyStatus.Completed, (await Rig.FinishedAsync(nightly)).Status);
        Assert.Null((await Rig.FindAsync(later))!.Attempt);
        Assert.Equal(StudyStatus.Cancelled, (await Rig.Get<StudyControl>().CancelAsync(later, Token)).Status);
    }

    private static IEnumerable<string?> Statuses(JsonNode result) =>
        result["members"]!.AsArray().Select(member => (string?)member!["status"]);
}
