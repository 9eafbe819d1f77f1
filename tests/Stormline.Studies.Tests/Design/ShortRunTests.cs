using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms.Planning;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Design;

public class ShortRunTests
{
    private static DiskFiles Small => new(TestPaths.Case("small-design"));

    [Theory]
    [InlineData(20, 1, 0, 15)]
    [InlineData(200, 1, 0, 170)]
    [InlineData(600, 1, 0, 540)]
    [InlineData(600, 3, 0, 180)]
    [InlineData(600, 1, 30, 300)]
    public void TheChecksAndEachRiskLevelGetAShareOfTheLimit(double limit, int alphas, int replications, double first)
    {
        var aims = new StormAims(new SolveOptions { TimeLimitSeconds = limit }, new double[alphas], alphas > 1, 100)
        {
            Replications = replications,
            SecondsPerReplication = 60,
        };

        Assert.Equal(first, aims.StopRuleOf(0).TimeLimitSeconds, 9);
        Assert.Equal(alphas * first, aims.StopRuleOf(alphas - 1).TimeLimitSeconds, 9);
    }

    [Fact]
    public void OneIterationGivesAPlanBetterThanNothingAndSaysFirstThatItWasCutShort()
    {
        var result = DesignRuns.Run(Small, """{ "solve": { "maxIterations": 1 } }""");

        Assert.True(result.Objective < 0.8 * result.Baseline.Objective);
        Assert.Equal(StopReason.Iterations, result.CutShort);
        Assert.StartsWith("Cut short by the iteration limit.", result.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void WithNoTimeAtAllThereIsStillAScoredPlanAndWhatWasLeftOutIsCounted()
    {
        var result = DesignRuns.Run(Small, """{ "scenarios": {}, "solve": { "timeLimitSeconds": 1e-6 } }""");

        Assert.Equal((StopReason.Time, null), (result.CutShort, result.OutOfSample));
        Assert.Contains(result.Warnings, warning => warning.Contains("0 of 200 fresh", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("shedPerKwh", "1e9")]
    [InlineData("shedPerKwh", "1e12")]
    [InlineData("shedPerKwh", "1e-9")]
    [InlineData("generationPerKwh", "1e12")]
    [InlineData("generatorPerKw", "1e12")]
    [InlineData("poleRepair", "1e12")]
    [InlineData("switch", "1e12")]
    [InlineData("poleUpgrade", "1e12")]
    public void ExtremePricesThatValidateAreSolved(string field, string price)
    {
        var result = DesignRuns.Run(Small, $$"""{ "costs": { "{{field}}": {{price}} } }""");

        Assert.Equal(StopReason.Gap, result.StopReason);
        Assert.True(result.Objective <= result.Baseline.Objective);
    }

    [Fact]
    public void ASolverThatGivesUpOnHugePricesIsCountedAndIsNoTimeLimit()
    {
        var result = DesignRuns.Run(Small, """{ "costs": { "shedPerKwh": 1e12 } }""");

        Assert.Equal((null, 0), (result.CutShort, result.Usage.Mishaps.TimedOutScores));
        Assert.StartsWith("The solver ended abnormally", result.Warnings[0], StringComparison.Ordinal);
    }
}
