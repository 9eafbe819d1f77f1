using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Tests.Support;

namespace Stormline.Pipeline.Tests.Orchestration;

/// <summary>What goes wrong in a solve reaches the user.</summary>
public sealed class ProofTests(WorkerFixture fixture) : PipelineTest(fixture)
{
    [Fact]
    public async Task ABoundThatAPlanBeatsFailsTheStudyAndIsNamed()
    {
        var id = await Rig.SubmitAsync(new { kind = "trial", bound = 100.5 });

        var failed = await Rig.FinishedAsync(id);

        Assert.Equal(StudyStatus.Failed, failed.Status);
        Assert.StartsWith("The bound 100.5 has crossed the objective 100,", failed.Error, StringComparison.Ordinal);
        await Assert.ThrowsAsync<RefusedException>(() => Rig.ResultAsync(id));
    }

    [Fact]
    public async Task AScoreThatTimesOutIsCountedAndItsPlanIsPassedOver()
    {
        var result = await Rig.ResultAsync(await Rig.SubmitAsync(new { kind = "trial", timedOutRound = 2 }));

        Assert.Equal(101, (double)result["objective"]!, 6);
        Assert.Equal(2, (int)result["usage"]!["mishaps"]!["timedOutScores"]!);
        Assert.StartsWith("2 scores", (string?)result["warnings"]![0], StringComparison.Ordinal);
    }
}
