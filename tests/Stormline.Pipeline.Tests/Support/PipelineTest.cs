using System.Text.Json.Nodes;
using Stormline.TestHost.Support;

// These tests mostly wait, so more of them run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 6)]

namespace Stormline.Pipeline.Tests.Support;

/// <summary>A worker on real Azurite, which the tests of one class use in turn.</summary>
public sealed class WorkerFixture : IAsyncLifetime
{
    internal Rig Rig { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Rig = await Rig.StartAsync(slots: 4);

    public ValueTask DisposeAsync() => Rig.DisposeAsync();
}

public abstract class PipelineTest(WorkerFixture fixture) : IClassFixture<WorkerFixture>
{
    private protected Rig Rig => fixture.Rig;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;
}

internal static class Trials
{
    /// <summary>
    /// Checks that each round counted exactly once and in full: the objective falls by 1 an iteration, to the optimum.
    /// </summary>
    public static void AssertWholeCourse(JsonNode result, int rounds, double optimum = 100)
    {
        Assert.Equal("gap", (string?)result["stopReason"]);
        Assert.Equal(optimum, (double)result["objective"]!, 6);
        Assert.Equal(
            Enumerable.Range(0, rounds).Select(round => optimum + rounds - 1 - round),
            result["iterations"]!.AsArray().Select(iteration => Math.Round((double)iteration!["objective"]!, 6))
        );
    }
}
