using System.Text.Json;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Smps;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Smps;

public class SmpsStudyTests
{
    public static TheoryData<string> Methods => ["auto", "dual-decomposition", "progressive-hedging", "extensive-form"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheFarmerReachesThePublishedOptimum(string method)
    {
        var result = SmpsFiles.Farmer.Run(method);

        AssertProven(-108_390, result);
        Assert.Equal([170, 80, 250], result.FirstStage.Select(column => Math.Round(column.Value, 1)));
    }

    // The best order is a quantile of demand: 20 on average, and 10 for the worst 30%.
    [Theory]
    [MemberData(nameof(Methods))]
    public void AnOrderWithNoUpperBoundMatchesTheClosedForm(string method)
    {
        AssertProven(20 - (3 * 17), SmpsFiles.Newsvendor.Run(method));
        AssertProven(10 - (3 * 10), SmpsFiles.Newsvendor.Run(method, alpha: 0.7));
    }

    // Only whole lots of 7 are sold, so the order is 14: a third lot sells in too few scenarios.
    [Theory]
    [MemberData(nameof(Methods))]
    public void AContinuousOrderWithIntegerSalesMatchesTheClosedForm(string method)
    {
        var lots = SmpsFiles
            .Newsvendor.With(
                " sold cost -3 stock 1\n sold demand 1",
                " m 'MARKER' 'INTORG'\n sold cost -21 stock 7\n sold demand 7\n m 'MARKER' 'INTEND'"
            )
            .With("rhs demand 10\nENDATA", "rhs demand 10\nBOUNDS\n PL b sold\nENDATA");

        AssertProven(14 - (21 * 1.7), lots.Run(method));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ADemandThatMustBeMetRulesOutSmallOrders(string method) =>
        AssertProven(40 - (3 * 23), SmpsFiles.Newsvendor.With(" L demand", " E demand").Run(method));

    [Theory]
    [MemberData(nameof(Methods))]
    public void AProblemWithNoFeasiblePlanSaysSo(string method)
    {
        var impossible = SmpsFiles
            .Newsvendor.With(" L demand", " E demand")
            .With("rhs demand 10\nENDATA", "rhs demand 10\nBOUNDS\n UP b order 30\nENDATA");

        Assert.Contains(
            "No plan is feasible",
            Assert.Throws<InputException>(() => impossible.Run(method)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnUnboundedProblemSaysSo(string method) =>
        Assert.Contains(
            "unbounded",
            Assert
                .Throws<InputException>(() => SmpsFiles.Newsvendor.With("order cost 1", "order cost -1").Run(method))
                .Message,
            StringComparison.Ordinal
        );

    // The price is 1 or 5, apart from the demand, so its mean of 3 decides.
    [Fact]
    public void IndependentBlocksOfCostsCombineWithTheOtherEntries()
    {
        var result = SmpsFiles
            .Newsvendor.With(
                "0.3\nENDATA",
                "0.3\nBLOCKS DISCRETE\n BL p second 0.5\n  sold cost -1\n BL p second 0.5\n  sold cost -5\nENDATA"
            )
            .Run();

        Assert.Equal(6, result.Problem.Scenarios);
        AssertProven(-31, result);
    }

    [Fact]
    public void EvaluateScoresTheGivenOrderOrNamesWhereItFails()
    {
        var plan = new Dictionary<string, double> { ["order"] = 15 };

        Assert.Equal(15 - (3 * 13.5), SmpsFiles.Newsvendor.Run("evaluate", plan: plan).Objective!.Value, 1e-6);
        Assert.Contains(
            "scenarios: 2, 3",
            Assert
                .Throws<InputException>(() =>
                    SmpsFiles.Newsvendor.With(" L demand", " E demand").Run("evaluate", plan: plan)
                )
                .Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("INDEP DISCRETE", "INDEP NORMAL", "p.sto:2", "NORMAL is not supported")]
    [InlineData("INDEP DISCRETE", "CHANCE", "p.sto:2", "CHANCE is not supported")]
    [InlineData("ROWS", "OBJSENSE\n MAX\nROWS", "p.cor:2", "OBJSENSE MAX is not supported")]
    [InlineData("RHS", "QUADOBJ\n order order 1\nRHS", "p.cor:10", "QUADOBJ is not supported")]
    [InlineData("RHS", "BOUNDS\n SC b order 5\nRHS", "p.cor:11", "SC is not supported")]
    [InlineData("sold stock second", "sold stock second\n sold demand third", "p.tim:2", "3 stages")]
    [InlineData("rhs demand 40 second", "UP b sold 40 second", "p.sto:5", "random bound")]
    [InlineData("40 second 0.3", "40 second 0.2", "p.sto:3", "sum to 0.9")]
    [InlineData("rhs demand 20", "rhs demnd 20", "p.sto:4", "Did you mean 'demand'")]
    [InlineData("order cost 1 ", "order cost 1,5 ", "p.cor:7", "not a number")]
    [InlineData(
        "sold stock second",
        "sold demand second",
        "p.cor:4",
        "first-stage row 'stock' uses the second-stage column 'sold'"
    )]
    [InlineData("0.3\nENDATA", "0.3", "p.sto:5", "without ENDATA")]
    public void WhatIsWrongOrUnsupportedIsRefusedByName(string text, string replacement, string place, string words)
    {
        var error = Assert.Single(
            Assert.Throws<InputException>(() => SmpsFiles.Newsvendor.With(text, replacement).Load()).Errors
        );

        Assert.Equal(place, error.Place);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void DamagedFilesAreReadOrRefusedButNeverCrash()
    {
        var random = new Random(1);
        var refused = Enumerable
            .Range(0, 600)
            .Count(trial =>
            {
                var files = trial % 2 == 0 ? SmpsFiles.Farmer : SmpsFiles.Newsvendor;
                var failure = Record.Exception(() =>
                    new SmpsFiles(Damaged(files.Core), Damaged(files.Time), Damaged(files.Stoch)).Load().Dispose()
                );
                Assert.True(failure is null or InputException, failure?.ToString());
                return failure is not null;
            });

        Assert.InRange(refused, 100, 599);

        string Damaged(string text) =>
            random.Next(3) > 0 ? text : text.Remove(random.Next(text.Length - 12), random.Next(1, 12));
    }

    [Theory]
    [InlineData("dual-decomposition")]
    [InlineData("progressive-hedging")]
    public void TheSmallestServerLocationInstanceReachesItsPublishedOptimum(string method)
    {
        var request = JsonSerializer.Serialize(
            new
            {
                kind = "smps",
                problem = "sslp_5_25_50.cor",
                solve = new { method, gap = 1e-7 },
            }
        );
        using var study = SmpsStudy.Load(
            RequestReader.Parse(InputFile.FromText("study.json", request)),
            new DiskFiles(TestPaths.Shared("data/siplib"))
        );

        AssertProven(-121.60, (SmpsResult)StudyDriver.Run(study).Result);
    }

    private static void AssertProven(double optimum, SmpsResult result)
    {
        var tolerance = 1e-6 * Math.Abs(optimum);
        Assert.Equal(optimum, result.Objective!.Value, tolerance);
        Assert.All(result.Iterations, point => Assert.False(point.Bound > optimum + tolerance));
        Assert.Equal(StopReason.Gap, result.StopReason);
    }
}
