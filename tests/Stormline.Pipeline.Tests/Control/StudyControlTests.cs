using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Control;

public sealed class StudyControlTests(WorkerFixture fixture) : PipelineTest(fixture)
{
    private StudyControl Control => Rig.Get<StudyControl>();

    [Fact]
    public async Task CancelStopsWorkThatWouldNeverEndAndKeepsTheBestPlan()
    {
        using var stage = new Stage();
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 10,
                scenarios = 6,
                stage = stage.Folder,
                holdRound = 2,
            }
        );
        await stage.UntilBeganAsync(round: 2);

        await Control.CancelAsync(id, Token);

        var result = await Rig.ResultAsync(id);
        Assert.Equal(StudyStatus.Cancelled, (await Rig.FinishedAsync(id)).Status);
        Assert.Equal("cancelled", (string?)result["stopReason"]);
        Assert.Equal(108, (double)result["objective"]!, 6);
        Assert.Equal((6, 0), (stage.Ended(round: 2), stage.Began(round: 3)));
    }

    [Fact]
    public async Task AStudyCancelledBeforeItHadAPlanHasNoResultAndCanStartOver()
    {
        using var stage = new Stage();
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                stage = stage.Folder,
                holdRound = 0,
            }
        );
        await stage.UntilBeganAsync(round: 0);

        await Control.CancelAsync(id, Token);
        Assert.Contains(
            "before it had a result",
            (await Assert.ThrowsAsync<RefusedException>(() => Rig.ResultAsync(id))).Message
        );

        stage.Release();
        await Control.ResumeAsync(id, Token);
        Trials.AssertWholeCourse(await Rig.ResultAsync(id), rounds: 3);
    }

    [Fact]
    public async Task CancellingOrResumingACompletedStudyChangesNothing()
    {
        var done = await Rig.FinishedAsync(await Rig.SubmitAsync(new { kind = "trial", rounds = 1 }));

        Assert.Equal(done, await Control.CancelAsync(done.Id, Token));
        Assert.Equal(done, await Control.ResumeAsync(done.Id, Token));
    }

    [Fact]
    public async Task ResumingAStudyThatIsRunningEndsTheOlderAttempt()
    {
        using var stage = new Stage();
        var id = await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 5,
                stage = stage.Folder,
                holdRound = 2,
            }
        );
        await stage.UntilBeganAsync(round: 2, pieces: 2);

        await Control.ResumeAsync(id, Token);
        await Eventually.TrueAsync(() => stage.Ended(round: 2) == 2, "the older attempt to stop");
        stage.Release();

        Trials.AssertWholeCourse(await Rig.ResultAsync(id), rounds: 5);
        Assert.Equal(2, stage.Began(round: 0));
    }

    [Fact]
    public async Task DeleteDoesNotWaitForAStudyThatIsQueuedBehindOtherWork()
    {
        using var stage = new Stage();
        var busy = await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                rounds = 1,
                scenarios = 4,
                stage = stage.Folder,
                holdRound = 0,
            }
        );
        await stage.UntilBeganAsync(round: 0, pieces: 4);
        var key = (await Rig.FindAsync(await Rig.SubmitAsync(new { kind = "trial", id = "behind" })))!.Key;

        await Control.DeleteAsync("behind", Token);
        stage.Release();
        await Rig.FinishedAsync(busy);

        Assert.DoesNotContain(await Rig.EverythingStoredAsync(), name => name.Contains(key, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task DeleteLeavesNoBlobOrRowBehind(bool sweep, bool running)
    {
        using var stage = new Stage();
        var id = $"doomed-{sweep}-{running}";
        var holdRound = running ? 2 : -1;
        var study = new
        {
            kind = "trial",
            id,
            stage = stage.Folder,
            holdRound,
        };
        var vary = new { optimum = Enumerable.Range(1, 3) };
        await Rig.SubmitAsync(
            sweep
                ? new
                {
                    kind = "sweep",
                    id,
                    study,
                    vary,
                    maxConcurrent = 2,
                }
                : study
        );
        await (running ? stage.UntilBeganAsync(round: 2) : Rig.FinishedAsync(id));
        var key = (await Rig.FindAsync(id))!.Key;

        await Control.DeleteAsync(id, Token);
        await Eventually.TrueAsync(() => stage.Ended(round: 2) == stage.Began(round: 2), "the work to stop");
        await Task.Delay(1000, Token);

        Assert.DoesNotContain(await Rig.EverythingStoredAsync(), name =>
            name.Contains(key, StringComparison.Ordinal) || name.Contains(id, StringComparison.Ordinal)
        );

        // Nothing that this process remembers of the old study reaches a new one with its id.
        await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                id,
                optimum = 7,
            }
        );
        Trials.AssertWholeCourse(await Rig.ResultAsync(id), rounds: 3, optimum: 7);
    }
}
