using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Design;
using Stormline.Studies.Results;
using Stormline.Studies.Running;
using Stormline.Studies.Tests.Support;

namespace Stormline.Studies.Tests.Design;

public class SampledDesignTests
{
    private const string Sampled = """
        "scenarios": { "count": 60, "repair": { "scaleHours": 4 } }, "candidates": {}, "stormsPerYear": 2
        """;

    [Fact]
    public void TheSameSeedGivesTheSameStormsWithAnyNumberOfSlots()
    {
        var (one, eight, other) = (DamageOf(Run(slots: 1)), DamageOf(Run(slots: 8)), DamageOf(Run(""", "seed": 2""")));

        Assert.Equal(one, eight);
        Assert.NotEqual(one, other);
    }

    [Fact]
    public void TheWrittenDamageGivesTheSameCostsWhenItIsReadBack()
    {
        const string Nominal = """
            "loads": { "priorities": "priorities.csv", "shape": "flat", "spread": 0 }, "solve": { "gap": 0.0001 }
            """;
        var sampled = Run($", {Nominal}");
        var files = new UploadedFiles([
            .. DesignInputTests.SmallDesign().All,
            InputFile.FromText("sampled.csv", DamageOf(sampled)),
        ]);

        var again = DesignRuns.Run(
            files,
            """{ "scenarios": { "file": "sampled.csv" }, "candidates": {}, "stormsPerYear": 2 }"""
        );

        Assert.Equal(((DesignResult)sampled.Result).Baseline.Objective, again.Baseline.Objective, 0.01);
        Assert.Equal(sampled.Result.Objective!.Value, again.Objective!.Value, 0.0002 * again.Objective.Value);
    }

    [Fact]
    public void FreshStormsAndReplicationsGiveIntervalsThatFitALargeSample()
    {
        // With crews to spare no line waits, so the objective and the fresh storms measure the same cost.
        const string Crews = """ "crews": { "own": 200 } """;
        var result = (DesignResult)
            Run($$""", {{Crews}}, "validation": { "freshStorms": 400, "replications": 4 }""").Result;
        var large = DesignRuns.Run(
            DesignInputTests.SmallDesign(),
            $$"""
            { "seed": 7, "scenarios": { "count": 3000, "repair": { "scaleHours": 4 } }, "stormsPerYear": 2,
              "validation": { "freshStorms": 0 }, {{Crews}},
              "solve": { "method": "evaluate" }, "plan": {{System.Text.Json.JsonSerializer.Serialize(
                result.Plan,
                StudyJson.Options
            )}} }
            """
        );

        Assert.InRange(large.Objective!.Value, result.OutOfSample!.Plan.Low, result.OutOfSample.Plan.High);
        Assert.InRange(large.Baseline.Objective, result.OutOfSample.Baseline.Low, result.OutOfSample.Baseline.High);
        Assert.Equal(4, result.Replication!.Replications);
        Assert.InRange(result.Replication.Mean, 1e-9, result.Replication.High);
    }

    // The mean of 1 to 10 is 5.5, their standard deviation 3.0277, and Student's t for 9 degrees 2.2622.
    [Fact]
    public void TheIntervalIsStudents()
    {
        var estimate = Estimate.OfCvar(100, [.. Enumerable.Range(1, 10).Select(cost => (double)cost)], alpha: 0);

        Assert.Equal(105.5, estimate.Objective, 1e-9);
        Assert.Equal(105.5 + (2.2622 * 3.0277 / Math.Sqrt(10)), estimate.High, 1e-3);
    }

    // The CVaR of a unit exponential cost is 1 - ln(1 - alpha).
    [Theory]
    [InlineData(10, 0.95)]
    [InlineData(100, 0.99)]
    [InlineData(400, 0.9)]
    public void TheIntervalHoldsTheTrueCvarEvenWhenItsTailIsThin(int storms, double alpha)
    {
        var random = new Random(1);
        var estimates = Enumerable
            .Range(0, 500)
            .Select(_ =>
                Estimate.OfCvar(
                    0,
                    [.. Enumerable.Range(0, storms).Select(_ => -Math.Log(1 - random.NextDouble()))],
                    alpha
                )
            );

        var truth = 1 - Math.Log(1 - alpha);
        Assert.InRange(estimates.Count(estimate => estimate.Low <= truth && truth <= estimate.High), 450, 500);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void ACancelledStudyKeepsAPlanAtItsTrueCost(int round)
    {
        using var study = DesignRuns.Load(DesignInputTests.SmallDesign());

        var result = (DesignResult)StudyDriver.Run(study, cancelAfterRound: round).Result;

        Assert.Equal(StopReason.Cancelled, result.StopReason);
        Assert.Equal(result.Iterations[^1].Objective!.Value, result.Objective!.Value, 1e-6);
        Assert.InRange(result.Objective.Value, 87_417, result.Baseline.Objective + 1e-6);
    }

    private static string DamageOf(StudyOutput output) => output.Files.Single(file => file.Name == "damage.csv").Text;

    private static StudyOutput Run(string more = "", int slots = 2)
    {
        using var study = DesignRuns.Load(DesignInputTests.SmallDesign(), $$"""{ {{Sampled}}{{more}} }""");
        return StudyDriver.Run(study, slots);
    }
}
