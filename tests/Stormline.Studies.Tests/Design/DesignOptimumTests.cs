using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Design;

public class DesignOptimumTests
{
    private static readonly string[] Methods = ["auto", "dual-decomposition", "progressive-hedging", "extensive-form"];

    public static TheoryData<string> EachMethod => new(Methods);

    public static TheoryData<int, bool, string> RandomFeeders =>
        new(Enumerable.Range(0, 72).Select(seed => (seed, seed >= 48, Methods[seed / 3 % Methods.Length])));

    [Theory]
    [MemberData(nameof(EachMethod))]
    public void TheSmallDesignGivesItsExpectedResult(string method)
    {
        var expected = JsonNode.Parse(File.ReadAllText(TestPaths.Case("small-design/expected.json")))!;

        var result = DesignRuns.Run(
            new DiskFiles(TestPaths.Case("small-design")),
            $$"""{ "solve": { "method": "{{method}}", "gap": 0.0001 } }"""
        );

        Assert.Equal((double)expected["objective"]!, result.Objective!.Value, 0.01);
        Assert.Equal((double)expected["baseline"]!["objective"]!, result.Baseline.Objective, 0.01);
        Assert.Equal(StopReason.Gap, result.StopReason);
    }

    [Fact]
    public void EvaluateScoresTheGivenPlanAndClaimsNoBound()
    {
        var expected = JsonNode.Parse(File.ReadAllText(TestPaths.Case("small-design/expected.json")))!;

        var result = DesignRuns.Run(
            new DiskFiles(TestPaths.Case("small-design")),
            $$"""{ "solve": { "method": "evaluate" }, "plan": {{expected["plan"]}} }"""
        );

        Assert.Equal((double)expected["objective"]!, result.Objective!.Value, 0.01);
        Assert.Null(result.Bound);
    }

    [Theory]
    [MemberData(nameof(RandomFeeders))]
    public void RandomFeedersMatchTheEnumeration(int seed, bool tight, string method)
    {
        var toy = new ToyFeeder(seed, tight);
        var enumeration = new DesignEnumeration(toy);
        var optimum = enumeration.Optimum();

        var result = DesignRuns.Run(toy.Files(method));

        var tolerance = 1e-5 * optimum;
        Assert.Equal(optimum, result.Objective!.Value, tolerance);
        Assert.Equal(optimum, enumeration.Objective(result.Plan), tolerance);
        Assert.All(result.Iterations, point =>
            Assert.False(point.Bound > optimum + tolerance || point.Objective < optimum - tolerance)
        );
        Assert.Equal(StopReason.Gap, result.StopReason);
    }

    [Fact]
    public void VoltageAndRatingsDecideManyOfTheTightCases()
    {
        var bitten = Enumerable
            .Range(48, 24)
            .Select(seed => new ToyFeeder(seed, tight: true))
            .Count(toy =>
            {
                var everySwitch = JsonSerializer.Serialize(
                    new
                    {
                        switches = toy.SwitchSites.Select(site => new { line = $"l{site.Line}", at = $"b{site.Bus}" }),
                    }
                );
                var result = DesignRuns.Run(toy.Files("evaluate"), $$"""{ "plan": {{everySwitch}}, "budget": null }""");
                return result.WorstStorm!.Moments.Any(moment =>
                    moment.Islands.Sum(island => island.ServedKw)
                    < toy.Loads.Where(load => moment.Islands.Any(island => island.Buses.Contains($"b{load.Bus}")))
                        .Sum(load => load.Kw) - 1
                );
            });

        Assert.InRange(bitten, 3, 24);
    }

    // The figures were found apart from this project, with voltage and ratings left out. They do not bind in these
    // plans.
    [Theory]
    [InlineData("damage-20.csv", 2_734_976, 239_716, 246_717)]
    [InlineData("damage-100.csv", 2_825_679, 236_936, 252_137)]
    public void TheBenchmarkLiesBetweenTheKnownBoundAndTheKnownPlan(
        string damage,
        double baseline,
        double knownBound,
        double knownPlan
    )
    {
        var result = DesignRuns.Run(
            new DiskFiles(TestPaths.Shared("studies/ieee123")),
            $$"""{ "scenarios": { "file": "{{damage}}" }, "solve": { "gap": 0.002 } }""",
            "design-benchmark.json"
        );

        Assert.Equal(baseline, result.Baseline.Objective, 0.001 * baseline);
        Assert.InRange(result.Objective!.Value, knownBound, knownPlan);
        Assert.InRange(result.Gap!.Value, 0, 0.002);
    }
}
