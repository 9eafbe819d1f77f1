using Stormline.Inputs;
using Stormline.Studies.Islanding;
using static Stormline.Studies.Tests.Islanding.IslandingCases;

namespace Stormline.Studies.Tests.Islanding;

public sealed class IslandingInputTests
{
    private static void AssertRefused(IslandingRequest request, params string[] expected) =>
        Assert.Collection(
            Assert.Throws<InputException>(() => Load(request)).Errors,
            [
                .. expected.Select<string, Action<InputError>>(start =>
                    error => Assert.StartsWith(start, error.ToString(), StringComparison.Ordinal)
                ),
            ]
        );

    [Fact]
    public void ABusThatNoSourceReachesIsNamed() =>
        AssertRefused(
            Paper with
            {
                Buses = [.. Paper.Buses, new() { Name = "far" }],
            },
            "$.sources: No source can reach bus 'far'"
        );

    [Fact]
    public void TwoSourcesWithNoSwitchBetweenThemAreNamed() =>
        AssertRefused(
            Paper with
            {
                Lines = [.. Paper.Lines, new("2", "8")],
            },
            "$.sources[1]: The sources 'mt' and 'wt' have no switch between them"
        );

    [Fact]
    public void ALoopWithNoSwitchIsNamed() =>
        AssertRefused(
            Paper with
            {
                Lines = [.. Paper.Lines, new("5", "8")],
            },
            "$.lines[4]: The line '5-8' closes a loop"
        );

    [Fact]
    public void FaultsOfSeveralKindsComeTogether() =>
        AssertRefused(
            Paper with
            {
                DurationProbabilities = [0.1, 0.2, 0.3, 0.3],
                Buses = [.. Paper.Buses, new() { Name = "13" }],
                Sources = [new() { Bus = "1", AvailableKw = [1, 2] }, new() { Bus = "55" }],
                Replan = new() { Open = ["s36"] },
            },
            "$.durationProbabilities: The probabilities sum to 0.9, not 1",
            "$.sources[0].availableKw: There are 2 values. Give one for each of the 4 steps",
            "$.sources[1]: A source has either availableKw, or forecastKw",
            "$.buses[13]: The name '13' is given twice",
            "$.sources[1].bus: Unknown bus '55'. Did you mean '5'?",
            "$.replan.open[0]: Unknown switch 's36'. Did you mean 's3-6'?"
        );

    [Fact]
    public void AStepThatTheOutageCannotReachIsRefused() =>
        AssertRefused(
            Paper with
            {
                Replan = new() { Step = 5 },
            },
            "$.replan.step: The duration probabilities give the outage no chance of reaching step 5"
        );

    [Fact]
    public void AStartTooFarFromEveryConfigurationSaysHowFar() =>
        AssertRefused(
            Paper with
            {
                Replan = new() { Open = [] },
            },
            "$.maxOperationsPerStep: The present switch state joins the sources"
        );

    [Theory]
    [InlineData("s3-6 s4-7 s9-11", "joins the sources")]
    [InlineData("s3-6 s4-7 s9-11 s4-13 s2-3", "leaves bus '3' without a source")]
    public void AListedStateThatIsNoConfigurationSaysWhy(string open, string fault) =>
        AssertRefused(
            Paper with
            {
                Configurations = [new(open.Split(' '))],
            },
            $"$.configurations[0]: This configuration {fault}"
        );

    [Theory]
    [InlineData(5, "100,000")]
    [InlineData(40, "over a trillion")]
    public void TooManyConfigurationsAreCountedAndRefusedWithARemedy(int chains, string count) =>
        AssertRefused(
            Chains(chains, 10, 4),
            $"$.switches: There are {count} configurations, and over 4 steps the limit is 50,000. Narrow them"
        );
}
