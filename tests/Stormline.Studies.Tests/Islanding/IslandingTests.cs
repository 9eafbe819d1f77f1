using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using Stormline.Inputs;
using Stormline.Studies.Islanding;
using Stormline.Studies.Islanding.Methods;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;
using static Stormline.Studies.Tests.Islanding.IslandingCases;

namespace Stormline.Studies.Tests.Islanding;

public sealed class IslandingTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 150)];

    [Fact]
    public void ThePapersMicrogridGivesItsExpectedAnswer()
    {
        var expected = JsonNode.Parse(File.ReadAllText(TestPaths.Case("islanding/expected.json")))!;

        var result = JsonSerializer.SerializeToNode(Run(Paper), StudyJson.Options)!;

        Assert.Equal((double)expected["objective"]!, (double)result["objective"]!, 0.005);
        Assert.Equal((int)expected["configurations"]!, (int)result["configurations"]!);
        Assert.Equal(
            ["exact", "expectation", "sequential", "progressive-hedging"],
            result["methods"]!.AsObject().Select(method => method.Key)
        );
        Assert.Equal(0, (double)result["gap"]!);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARandomCaseMatchesBruteForceAndNoMethodBeatsIt(int seed)
    {
        var request = Random(seed);
        var brute = new BruteForce(request);
        if (brute.Optimum() is not { } optimum)
        {
            Assert.Equal(
                "$.maxOperationsPerStep",
                Assert.Throws<InputException>(() => Load(request)).Errors.Single().Place
            );
            return;
        }

        var result = Run(request);

        Assert.Equal(brute.States().Count, result.Configurations);
        Assert.Equal(optimum, result.Objective!.Value, 1e-6);
        Assert.Equal(optimum, brute.Score(result.Steps), 1e-6);
        Assert.All(result.Steps, step => Assert.InRange(step.Operations.Count, 0, request.MaxOperationsPerStep));
        Assert.Equal(4, result.Methods.Count);
        Assert.All(result.Methods.Values, method => Assert.True(method.Objective <= optimum + 1e-6));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(8)]
    public void BestGainsAreThoseOfTheBestMovesHoweverManyMovesThereAre(int maxOperations)
    {
        var problem = IslandingProblem.Read(
            Chains(4, 5, 1) with
            {
                MaxOperationsPerStep = maxOperations,
            },
            new UploadedFiles([]),
            new InputErrors()
        );
        var random = new Random(1);
        var worth = problem.Configurations.Select(_ => 2000 * random.NextDouble()).ToArray();
        Transitions moves = problem.Transitions;

        Assert.Equal(625, worth.Length);
        Assert.Equal(
            worth
                .Select((_, from) => moves.BestMove(from, worth))
                .Select((to, from) => worth[to] - moves.Cost(from, to)),
            moves.BestGains(worth, TestContext.Current.CancellationToken)
        );
    }

    // One load between two sources. Moving it costs 150 and gains 100 a step, and a second step comes 3 times in 5.
    [Fact]
    public void OnlyAMethodThatLooksAheadPaysForALaterGain()
    {
        var methods = Run(
            Parse(
                """
                { "kind": "islanding", "durationProbabilities": [0.4, 0.6],
                  "buses": [{ "name": "a" }, { "name": "load", "criticalKw": 100 }, { "name": "b" }],
                  "sources": [{ "bus": "a", "availableKw": [0] }, { "bus": "b", "availableKw": [100] }],
                  "switches": [{ "from": "a", "to": "load", "cost": 75 },
                    { "from": "load", "to": "b", "closed": false, "cost": 75 }] }
                """
            )
        ).Methods;

        Assert.Equal(10, methods[IslandingMethod.Exact].Objective, 1e-9);
        Assert.Equal(10, methods[IslandingMethod.Expectation].Objective, 1e-9);
        Assert.Equal(0, methods[IslandingMethod.Sequential].Objective);
        Assert.Equal(10, methods[IslandingMethod.ProgressiveHedging].Objective, 1e-9);
        Assert.True(methods[IslandingMethod.ProgressiveHedging] is { Converged: true, Iterations: > 1 });
    }

    [Fact]
    public void SwitchesOpenBeforeOthersClose() =>
        Assert.All(Run(Paper).Steps.Where(step => step.Operations.Count > 0), step =>
            Assert.Equal([SwitchAction.Open, SwitchAction.Close], step.Operations.Select(operation => operation.Action))
        );

    [Fact]
    public void FreeSwitchesAreNotOperatedForNothing()
    {
        var ample = Paper with
        {
            Sources = [.. Paper.Sources.Select(source => new SourceOptions { Bus = source.Bus, AvailableKw = [5000] })],
            Switches = [.. Paper.Switches.Select(link => link with { Cost = 0 })],
        };

        Assert.All(Run(ample).Steps, step => Assert.Empty(step.Operations));
    }

    [Fact]
    public void PlanningAgainFromAStepOfThePlanKeepsItsRest()
    {
        var first = Run(Paper);
        var rest = first.Steps.Skip(2).ToList();

        var again = Run(
            Paper with
            {
                Replan = new() { Step = 3, Open = first.Steps[1].Open },
            }
        );

        Assert.Equal(
            rest.Select(step => (step.Step, step.Configuration)),
            again.Steps.Select(step => (step.Step, step.Configuration))
        );
        Assert.Equal(0.4 / 0.7, again.Steps[1].Probability, 1e-12);
        Assert.Equal(
            rest.Sum(step => step.Probability / 0.7 * (step.Value - step.Operations.Sum(operation => operation.Cost))),
            again.Objective!.Value,
            1e-6
        );
    }

    [Fact]
    public void PlanningAgainTakesNewerForecastsForTheStepsThatAreLeft()
    {
        SourceOptions[] newer =
        [
            new() { Bus = "1", AvailableKw = [250, 400] },
            new()
            {
                Bus = "5",
                ForecastKw = [40, 500],
                ErrorStdKw = [5, 10],
            },
            new() { Bus = "10", AvailableKw = [300, 100] },
        ];

        var again = Run(
            Paper with
            {
                Sources = newer,
                Replan = new() { Step = 3 },
            }
        );

        Assert.Equal(
            new BruteForce(Paper with { Sources = newer, DurationProbabilities = [3.0 / 7, 4.0 / 7] }).Optimum()!.Value,
            again.Objective!.Value,
            1e-6
        );
    }

    [Fact]
    public void OnlyListedConfigurationsAreUsed()
    {
        var result = Run(Paper with { Configurations = [new(["S3-6", "s4-7", "s9-11", "s4-13"], "normal")] });

        Assert.Equal(1, result.Configurations);
        Assert.All(result.Steps, step => Assert.Equal("normal", step.Configuration));
        Assert.Equal(Run(Paper).Baseline!.Objective, result.Objective);
    }

    [Fact]
    public void ALockedSwitchStaysAsItIs()
    {
        var result = Run(
            Paper with
            {
                Switches = [.. Paper.Switches.Select(link => link with { Locked = link.Name is "s3-6" or "s8-9" })],
            }
        );

        var (s36, s89) = (1 << 6, 1 << 3);
        Assert.Equal(
            new BruteForce(Paper).States().Count(closed => (closed & (s36 | s89)) == s89),
            result.Configurations
        );
        Assert.All(result.Steps, step => Assert.True(step.Open.Contains("s3-6") && !step.Open.Contains("s8-9")));
    }

    [Fact]
    public void TheRiskFallsFromOneLessTheReliabilityAsTheBatteryGrows()
    {
        var risks = Run(Paper).BatteryRisk.Single().Points.Select(point => point.Risk).ToList();

        Assert.Equal(0.1, risks[0], 0.005);
        Assert.Equal(risks.OrderDescending(), risks);
        Assert.InRange(risks[^1], 0, 0.002);
    }

    [Theory]
    [InlineData(null, 9.5)]
    [InlineData(4.0, 4)]
    public void InOneStepTheRiskIsANormalTail(double? kw, double coveredKw)
    {
        var request = Paper with
        {
            DurationProbabilities = [1],
            Sources =
            [
                new() { Bus = "1", AvailableKw = [100] },
                new()
                {
                    Bus = "5",
                    ForecastKw = [200],
                    ErrorStdKw = [20],
                },
                new() { Bus = "10", AvailableKw = [100] },
            ],
            Battery = new()
            {
                SizesKwh = [5],
                Kw = kw,
                Samples = 100_000,
            },
        };

        Assert.Equal(
            Normal.CDF(0, 20, (-1.28155 * 20) - coveredKw),
            Run(request).BatteryRisk.Single().Points.Single().Risk,
            0.002
        );
    }

    [Fact]
    public void ALargeCaseIsValuedInBatchesAndComparedOnlyOnRequest()
    {
        var request = Chains(4, 7, 48);

        var result = Run(request);

        Assert.Equal(2401, result.Configurations);
        Assert.Equal([IslandingMethod.Exact], result.Methods.Keys);
        Assert.Equal(
            result.Objective!.Value,
            result.Steps.Sum(step =>
                step.Probability * (step.Value - step.Operations.Sum(operation => operation.Cost))
            ),
            1e-5
        );
    }

    [Fact]
    public void CancellingKeepsTheExactAnswer()
    {
        var result = (IslandingResult)StudyDriver.Run(Load(Paper), cancelAfterRound: 1).Result;

        Assert.Equal([IslandingMethod.Exact, IslandingMethod.Sequential], result.Methods.Keys);
    }
}
