using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Preparedness.Request;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Preparedness;

public sealed class PreparednessOptimumTests
{
    [Theory]
    [InlineData("small-preparedness", "auto")]
    [InlineData("small-preparedness", "progressive-hedging")]
    [InlineData("small-preparedness", "extensive-form")]
    [InlineData("small-preparedness-cvar", "auto")]
    [InlineData("small-preparedness-cvar", "progressive-hedging")]
    [InlineData("small-preparedness-cvar", "dual-decomposition")]
    public void SmallCasesGiveTheirExpectedOptimum(string folder, string method)
    {
        var expected = JsonNode.Parse(File.ReadAllText(TestPaths.Case($"{folder}/expected.json")))!;
        var plan = expected["plan"].Deserialize<StagingPlan>(StudyJson.Options)!;

        var result = PreparednessRuns.Run(
            new DiskFiles(TestPaths.Case(folder)),
            $$"""{ "solve": { "method": "{{method}}", "gap": 0.0001 } }"""
        );

        Assert.Equal((double)expected["objective"]!, result.Objective!.Value, 0.01);
        Assert.Equal(plan.MobileGenerators, result.Plan.MobileGenerators);
        Assert.Equal(plan.Crews, result.Plan.Crews);
        Assert.Equal(StopReason.Gap, result.StopReason);
        Assert.InRange(result.Bound!.Value, 0.9999 * result.Objective.Value, result.Objective.Value);
    }

    [Theory]
    [InlineData(1, 0, "auto")]
    [InlineData(2, 0.6, "auto")]
    [InlineData(3, 0.9, "extensive-form")]
    [InlineData(4, 0, "extensive-form")]
    [InlineData(5, 0.6, "progressive-hedging")]
    [InlineData(6, 0, "progressive-hedging")]
    [InlineData(7, 0.75, "dual-decomposition")]
    [InlineData(8, 0.3, "auto")]
    public void RandomCasesMatchEnumeration(int seed, double alpha, string method)
    {
        var toy = new ToyStorms(seed);
        var optimum = toy.Optimum(alpha);

        var result = PreparednessRuns.Run(toy.Files(alpha, method));

        Assert.Equal(optimum, result.Objective!.Value, 2e-6 * optimum);
        Assert.InRange(result.Bound!.Value, (1 - 1e-5) * optimum, (1 + 1e-6) * optimum);
    }

    [Fact]
    public void EvaluatingTheReturnedPlanGivesTheSameObjective()
    {
        const string Costs = """ "costs": { "switchOperation": 0 } """;
        var solved = PreparednessRuns.Run(PreparednessRuns.Small, $$"""{ {{Costs}}, "solve": { "gap": 0.01 } }""");
        var plan = JsonSerializer.Serialize(solved.Plan, StudyJson.Options);

        var scored = PreparednessRuns.Run(
            PreparednessRuns.Small,
            $$"""{ {{Costs}}, "plan": {{plan}}, "solve": { "method": "evaluate" } }"""
        );

        Assert.NotEmpty(solved.Plan.Fuel);
        Assert.Equal(solved.Objective!.Value, scored.Objective!.Value, 1e-4);
        Assert.Null(scored.StopReason);
    }

    [Fact]
    public void EachAlphaIsBestByItsOwnMeasure()
    {
        var result = PreparednessRuns.Run(
            PreparednessRuns.Small,
            """{ "risk": { "alpha": 0.95 }, "validation": { "alphas": [0.5] } }"""
        );

        Assert.Equal([0, 0.5, 0.95], result.Comparison.Select(row => row.Alpha));
        var (neutral, cautious) = (result.Comparison[0], result.Comparison[^1]);
        Assert.Equal(70871.82, neutral.StagingCost + neutral.ExpectedLoss, 0.01);
        Assert.Equal(result.Objective!.Value, cautious.StagingCost + cautious.Cvar, 0.01);
        Assert.Equal((cautious.StagingCost + cautious.ExpectedLoss) / 70871.82, 1 + cautious.CostOfCaution, 1e-6);
        Assert.True(cautious is { ValueOfCvar: > 0, CostOfCaution: > 0 });
    }
}
