using System.Text.Json;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Pickup;
using Stormline.Studies.Pickup.Distributed;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Review;
using Stormline.Studies.Pickup.Search;

namespace Stormline.Studies.Tests.Pickup;

public sealed class PickupCaseTests
{
    private const string CentralizedOnly = """{ "strategies": ["centralized"] }""";
    private const string OneGenerator = """ "generators": [{ "name": "g1", "bus": "a", "kw": 1000 }] """;

    [Fact]
    public void AMicrogridWithNoGeneratorIsNamedAndFedByItsNeighbour()
    {
        var result = ToyBlackout.Run($"{{{OneGenerator}}}");

        Assert.Contains("The microgrid 'east' has no generator, so it depends on its neighbours.", result.Warnings);
        Assert.Equal(1, result.Strategies[Strategy.Distributed].RestoredShare[^1], 1e-9);
        Assert.True(result.Strategies[Strategy.Distributed].Feasible);
    }

    [Fact]
    public void ALoadTooLargeToEverPickUpIsNamed()
    {
        var warnings = ToyBlackout
            .Read(feeder: ToyBlackout.Feeder + "New Load.smelter bus1=b kv=4.16 kw=300\n")
            .Warnings;

        Assert.EndsWith(
            ": smelter.",
            Assert.Single(warnings, warning => warning.Contains("too large", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("""{ "lines": ["Line.CD"] }""", "clinic homes shop")]
    [InlineData("""{ "controllers": ["WEST"] }""", "farm pump")]
    [InlineData("""{ "lines": ["bc"] }""", "clinic farm homes pump shop")]
    [InlineData("""{ "communicationLost": true }""", "clinic farm homes pump shop")]
    [InlineData("""{ "controllers": ["west", "east"] }""", "")]
    public void AFaultLeavesTheRestToBeRestored(string faults, string restored)
    {
        var result = ToyBlackout.Run($$"""{ "frequencyResponse": 0.4, "faults": {{faults}} }""");

        Assert.Equal(3, result.Strategies.Count);
        Assert.Empty(result.Admm);
        Assert.All(result.Strategies.Values, plan =>
        {
            Assert.True(plan.Feasible);
            Assert.Equal(
                restored,
                string.Join(' ', plan.Steps.SelectMany(step => step.PickedUp).Order(StringComparer.Ordinal))
            );
        });
    }

    [Fact]
    public void WithoutTheCentralControllerOnlyTheMicrogridsPlan()
    {
        var result = ToyBlackout.Run("""{ "faults": { "centralController": true }, "admm": { "maxIterations": 9 } }""");

        Assert.Equal([Strategy.Distributed], result.Strategies.Keys);
        Assert.Contains(
            "The central controller has failed, so only the distributed strategy can start.",
            result.Warnings
        );
        Assert.InRange(result.Objective!.Value, 1, result.Bound!.Value);
        Assert.InRange(
            ToyBlackout.Run(CentralizedOnly).Objective!.Value,
            result.Objective.Value - 1e-4,
            result.Bound.Value
        );
    }

    [Fact]
    public void AFailedCentralControllerNeedsTheDistributedStrategy()
    {
        var thrown = Assert.Throws<InputException>(() =>
            ToyBlackout.Read("""{ "strategies": ["centralized"], "faults": { "centralController": true } }""")
        );

        Assert.Equal("$.faults.centralController", Assert.Single(thrown.Errors).Place);
    }

    [Theory]
    [InlineData(0, 1, 0, "Centralized")]
    [InlineData(1, 1, 0, "Centralized")]
    [InlineData(2, 1, 0, "Distributed")]
    public void TheBetterOfTheLimitedPlansIsRecommended(int centralized, int distributed, int unlimited, string name)
    {
        static Planned FirstLoadIn(int step) =>
            new(
                PickupPlan.Join([]) with
                {
                    PickupSteps = new Dictionary<int, int> { [0] = step },
                },
                Bound: null,
                Seconds: 0
            );
        var plans = new Dictionary<Strategy, Planned>
        {
            [Strategy.Distributed] = FirstLoadIn(distributed),
            [Strategy.Unlimited] = FirstLoadIn(unlimited),
            [Strategy.Centralized] = FirstLoadIn(centralized),
        };

        Assert.Equal(name, PickupSummary.Recommended(ToyBlackout.Read(), plans).ToString());
    }

    [Fact]
    public void AnIslandWithNoOtherPlanPicksUpNothing()
    {
        var study = ToyBlackout.Read(CentralizedOnly);
        var outcomes = new Outcomes(study);

        var plan = new PickupState([]).Plans(study, outcomes, mayIdle: true)[Strategy.Centralized].Plan!;

        Assert.Equal(0, plan.Value(study));
        Assert.All(new PlanReview(study, outcomes, Strategy.Centralized, plan).Steps(), step =>
            Assert.True(step.Feasible)
        );
    }

    [Fact]
    public void WithNoTimeEveryStrategyStillHasAPlanAndABound()
    {
        var result = ToyBlackout.Run("""{ "solve": { "gap": 0, "timeLimitSeconds": 1e-9 } }""");

        Assert.Equal(StopReason.Time, result.StopReason);
        Assert.Equal(3, result.Strategies.Count);
        Assert.All(result.Strategies.Values, plan =>
        {
            Assert.True(plan.Feasible);
            Assert.InRange(plan.Objective, 1, plan.Bound!.Value);
        });
    }

    [Fact]
    public void MicrogridsThatRunOutOfTimeGetTheirIslandsPlan()
    {
        var study = ToyBlackout.Read("""{ "strategies": ["distributed"] }""");
        var outcomes = new Outcomes(study);
        using var noTime = new Deadline(0, CancellationToken.None);
        var (sample, token) = (outcomes.For(Strategy.Distributed), TestContext.Current.CancellationToken);
        var sketch = new IslandPlanner(study, sample, study.Layout.Islands[0], noTime, token).Sketch();
        var state = new PickupState([Negotiation.Start(study, 0)])
        {
            Islands = [new(Strategy.Distributed, 0, sketch)],
            Hurried = StopReason.Time,
        };

        var plans = state.Plans(study, outcomes, mayIdle: true);
        var steps = new PlanReview(study, outcomes, Strategy.Distributed, plans.Single().Value.Plan!).Steps(noTime);
        var reviews = plans.ToDictionary(each => each.Key, _ => steps);
        var result = PickupSummary.Of(study, plans, reviews, state, state.Hurried);

        Assert.True(result.Strategies[Strategy.Distributed] is { PlannedWhole: true, Feasible: true, Objective: > 0 });
        Assert.Equal([true, true, false], steps.Select(step => step.AcSkipped));
        Assert.All(["microgrids agreed", "only 200 fresh samples", "no time for the AC power flow"], words =>
            Assert.Contains(result.Warnings, warning => warning.Contains(words, StringComparison.Ordinal))
        );
    }

    [Fact]
    public void AnEndlessBatteryIsWorthWhatAnAmpleOneIs()
    {
        static PickupResult With(string kwh) =>
            ToyBlackout.Run(
                $$"""
                { "strategies": ["centralized"], "storage": [{ "name": "b", "bus": "b", "kw": 100, "kwh": {{kwh}} }] }
                """
            );

        var endless = With("1e12");

        Assert.Equal(With("85").Objective!.Value, endless.Objective!.Value, 1e-4);
        Assert.Equal(default, endless.Usage.Mishaps);
    }

    [Theory]
    [InlineData("""{ "frequencyResponse": 1e-300 }""", "$.frequencyResponse")]
    [InlineData("""{ "generators": [{ "name": "g", "bus": "a", "kw": 1e-300 }] }""", "$.generators[0].kw")]
    public void AValueTooSmallToSolveIsRefusedByField(string overrides, string place) =>
        Assert.Equal(place, Assert.Throws<InputException>(() => ToyBlackout.Read(overrides)).Errors.Single().Place);

    [Fact]
    public void WithoutCommunicationAMicrogridWithNoGeneratorStaysDark()
    {
        var result = ToyBlackout.Run($$"""{ {{OneGenerator}}, "faults": { "communicationLost": true } }""");

        Assert.Contains(
            "The microgrid 'east' has no generator and no live neighbour, so it stays dark.",
            result.Warnings
        );
        Assert.Equal(155, result.Strategies[Strategy.Distributed].Steps[^1].RestoredKw, 1e-9);
    }

    [Fact]
    public void AMicrogridsAnswerDoesNotDependOnItsNeighboursModel()
    {
        static double[] Proposal(string feeder)
        {
            var study = ToyBlackout.Read(feeder: feeder);
            var west = Negotiation.Start(study, 0).Errands(study).First();
            var sample = new Outcomes(study).For(Strategy.Distributed);
            return new MicrogridController(study, sample, west, TestContext.Current.CancellationToken)
                .Answer()
                .Proposal!.Copies;
        }

        Assert.Equal(
            Proposal(ToyBlackout.Feeder),
            Proposal(ToyBlackout.Feeder + "Load.pump.kw=10\nLine.cd.length=3\n")
        );
        Assert.NotEqual(Proposal(ToyBlackout.Feeder), Proposal(ToyBlackout.Feeder + "Load.homes.kw=10\n"));
    }

    [Fact]
    public void WindThatNoPlanCanTakeIsSpiltAndNamed()
    {
        var result = ToyBlackout.Run(
            """
            { "wind": [{ "name": "gale", "bus": "c", "kw": 400, "forecastKw": [400, 400, 400] }],
              "admm": { "maxIterations": 10 } }
            """
        );

        Assert.All(Enum.GetValues<Strategy>(), strategy => Assert.True(result.Strategies[strategy].Feasible));
        Assert.Equal(
            3,
            result.Warnings.Count(warning =>
                warning.Contains("spills", StringComparison.Ordinal)
                && warning.EndsWith("gale.", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void ARiskAboveTheLimitIsNamed()
    {
        var result = ToyBlackout.Run(
            """
            { "strategies": ["centralized"], "scenarios": { "count": 1 }, "forecastError": { "load": 0.5 } }
            """
        );

        Assert.InRange(result.Strategies[Strategy.Centralized].RiskIndex.Max(), 0.11, 1);
        Assert.Contains(result.Warnings, warning => warning.Contains("risk index is above", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2, 0.9)]
    [InlineData(4, 0.95)]
    public void IslandsThatCannotCommunicateShareTheRiskOut(int islands, double islandAlpha)
    {
        // Each has many small loads, so that its first step can use nearly all of its allowance.
        string[] buses = [.. "abcd"[..islands].Select(bus => $"{bus}")];
        var loads = buses.SelectMany(bus =>
            Enumerable.Range(0, 40).Select(load => $"New Load.{bus}{load} bus1={bus} kv=4.16 kw=1")
        );
        var overrides = JsonSerializer.Serialize(
            new
            {
                steps = 1,
                strategies = (string[])["centralized"],
                microgrids = buses.Select(bus => new { name = bus, root = bus }),
                generators = buses.Select(bus => new
                {
                    name = bus,
                    bus,
                    kw = 200,
                }),
                wind = Array.Empty<object>(),
                forecastError = new { load = 0.9, correlation = 0 },
                faults = new { communicationLost = true },
                scenarios = new { count = 2000, fresh = 4000 },
                solve = new { gap = 0.5 },
            }
        );
        var feeder = ToyBlackout.Feeder + string.Join('\n', loads);

        var plan = ToyBlackout.Run(overrides, feeder).Strategies[Strategy.Centralized];

        Assert.Equal(islandAlpha, ToyBlackout.Read(overrides, feeder).IslandAlpha, 1e-12);
        Assert.InRange(plan.RiskIndex[0], 0.02, 0.1);
    }

    [Fact]
    public void ACancelledStudyKeepsThePlansThatItHas()
    {
        var result = ToyBlackout.Run(cancelAfterRound: 1);

        Assert.Equal(StopReason.Cancelled, result.StopReason);
        Assert.Equal([Strategy.Unlimited, Strategy.Centralized], result.Strategies.Keys);
    }

    [Fact]
    public void ANegotiationThatIsCutShortStillEndsInAPlan()
    {
        var result = ToyBlackout.Run("""{ "strategies": ["distributed"], "solve": { "maxIterations": 1 } }""");

        Assert.Equal(StopReason.Iterations, result.StopReason);
        Assert.True(result.Strategies[Strategy.Distributed].Feasible);
        Assert.Equal(result.Objective, result.Iterations[^1].Objective);
    }

    [Fact]
    public void AllFaultsOfARequestAreReportedTogether()
    {
        var thrown = Assert.Throws<InputException>(() =>
            ToyBlackout.Read(
                """
                {
                  "microgrids": [{ "name": "west", "root": "s" }, { "name": "east", "root": "S" }],
                  "solar": [{ "name": "g1", "bus": "nowhere", "kw": 10, "forecastKw": [1] }],
                  "faults": { "lines": ["xy"], "controllers": ["north"] }, "forecastError": { "correlation": 2 }
                }
                """
            )
        );

        Assert.Equal(
            [
                "$.faults.controllers[0]",
                "$.faults.lines[0]",
                "$.forecastError.correlation",
                "$.microgrids[1].root",
                "$.solar[0].bus",
                "$.solar[0].forecastKw",
                "$.solar[0].name",
            ],
            thrown.Errors.Select(error => error.Place).Order(StringComparer.Ordinal)
        );
    }
}
