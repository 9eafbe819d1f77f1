using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Phases;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;

namespace Stormline.Optimization.Tests.Decomposition;

public class DecomposerTests
{
    private static readonly StopRule Exact = new(Gap: 0, TimeLimitSeconds: 600, MaxIterations: 2000);

    public static TheoryData<string, double, int> Cases =>
        new(
            from method in Enum.GetValues<SolveMethod>()
            where method != SolveMethod.Evaluate
            from seed in Enumerable.Range(1, 16)
            select (method.ToString(), seed > 8 ? 0.7 : 0, seed)
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheOptimumLiesBetweenBoundAndObjectiveInEveryRoundAndIsReached(string method, double alpha, int seed)
    {
        var problem = new RandomProblem(seed, alpha);
        var optimum = problem.Optimum();

        var run = SolveRun.Of(
            problem,
            new SolveSettings(Enum.Parse<SolveMethod>(method), Exact, BundleSize: seed % 5 == 0 ? 2 : null)
        );

        Assert.All(run.Rounds, round =>
            Assert.False(round.After.Bound > optimum + 1e-6, $"{round.Step.Stage}: {round.After.Bound} > {optimum}")
        );
        Assert.All(run.Rounds, round => Assert.False(round.After.Objective < optimum - 1e-6));
        Assert.Equal(StopReason.Gap, run.End.Stop);
        Assert.Equal(optimum, run.End.Best!.Objective, 1e-6);
        Assert.Equal(optimum, problem.Objective(run.End.Best.Plan), 1e-6);
    }

    [Fact]
    public void SomeOfTheRandomProblemsNeedBranching()
    {
        var branched = Enumerable
            .Range(1, 8)
            .Any(seed =>
                SolveRun
                    .Of(new RandomProblem(seed, 0), new SolveSettings(SolveMethod.DualDecomposition, Exact))
                    .Rounds.SelectMany(round => round.Step.Jobs)
                    .SelectMany(job => job.Errands)
                    .OfType<BundleErrand>()
                    .Any(errand => errand.Box.Count > 0)
            );

        Assert.True(branched);
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(0.7, 4)]
    public void HedgingBoundsInEveryRoundWithPricesThatSumToTheCostsAndNoAgreedVariableFixed(double alpha, int seed)
    {
        var problem = new RandomProblem(seed, alpha);

        var rounds = SolveRun
            .Of(problem, new SolveSettings(SolveMethod.ProgressiveHedging, Exact))
            .Rounds.Where(round => round.Step.Stage == "progressive hedging")
            .Select(round =>
                round
                    .Step.Jobs.SelectMany(job => job.Errands)
                    .OfType<BundleErrand>()
                    .ToLookup(errand => errand.Pull is null)
            )
            .ToList();

        Assert.True(rounds.Count > 2);
        Assert.All(rounds, errands =>
        {
            Assert.Equal(5, errands[true].Count());
            Assert.All(errands[true], errand => Assert.Empty(errand.Box));
            Assert.Equal(1, errands[true].Sum(errand => errand.Weights.Sum()), 1e-9);
            Assert.All(problem.FirstStage.UnitCosts().Index(), cost =>
                Assert.Equal(cost.Item, errands[true].Sum(errand => errand.Prices[cost.Index]), 1e-9)
            );
            Assert.All(errands[false].SelectMany(errand => errand.Pull!.Strength), strength =>
                Assert.True(strength > 0)
            );
        });
    }

    [Fact]
    public void OnePieceGetsTheWholeTimeLimitThoughScoringSharesItsRound()
    {
        var problem = new RandomProblem(2, 0);
        using var runner = new JobRunner(problem);
        var decomposer = new Decomposer(problem, new SolveSettings(SolveMethod.ExtensiveForm, Exact), runner);

        var step = decomposer.Next(
            null,
            [],
            new RoundFacts(Standing.Start, null, 2, null),
            TestContext.Current.CancellationToken
        );

        Assert.True(step.Jobs.Count > 2);
        Assert.InRange(step.Jobs.Single(job => job.Errands.Any(errand => errand is WholeErrand)).Seconds, 580, 600);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    public void FixingRulesOutOnlyPlansThatCostMoreThanTheBest(double alpha)
    {
        var ruledOut = (
            from seed in Enumerable.Range(1, 30)
            let problem = new RandomProblem(seed, alpha)
            from round in SolveRun.Of(problem, new SolveSettings(SolveMethod.Auto, Exact)).Rounds
            let state = round.Step.State
            from plan in problem.Plans()
            where state.Fixed.Any(variable => plan[variable.Variable] != variable.Lower)
            select (Cost: problem.Objective(plan), Best: state.Best!.Objective)
        ).ToList();

        Assert.NotEmpty(ruledOut);
        Assert.All(ruledOut, plan => Assert.True(plan.Cost > plan.Best));
    }

    [Theory]
    [InlineData(0.001, true)]
    [InlineData(1, false)]
    public void CutsAreSentToActivitiesOnlyWhenTheyAreWorthIt(double secondsEach, bool inPlace)
    {
        var problem = new RandomProblem(2, 0);
        using var runner = new JobRunner(problem);
        var decomposer = new Decomposer(problem, new SolveSettings(SolveMethod.DualDecomposition, Exact), runner);
        var (facts, cancellation) = (
            new RoundFacts(Standing.Start, null, 2, null),
            TestContext.Current.CancellationToken
        );
        var first = decomposer.Next(null, [], facts, cancellation);
        var answer = Answer.Merge([.. first.Jobs.Select(job => runner.Run(job, cancellation))]);
        var timed = answer with { Seconds = answer.Seconds.ToDictionary(errand => errand.Key, _ => secondsEach) };

        var second = decomposer.Next(first.State, [timed], facts, cancellation);

        Assert.Equal(inPlace, second.State.Phase is not CutPhase { Bounds.Count: 1 });
    }

    [Fact]
    public void CutsThatWaitForASlotEndWithinTheTimeLimit()
    {
        var problem = new RandomProblem(2, 0);
        using var runner = new JobRunner(problem);
        var decomposer = new Decomposer(problem, new SolveSettings(SolveMethod.DualDecomposition, Exact), runner);
        var slow = JobPacker.Guesses(problem).ToDictionary(errand => errand.Key, _ => 50.0);

        var step = decomposer.Next(
            new SolveState { Phase = new OpeningPhase(), Seconds = slow },
            [],
            new RoundFacts(Standing.Start, null, 1, null),
            TestContext.Current.CancellationToken
        );

        Assert.True(step.Jobs.Count(job => job.Point is not null) > 1);
        Assert.InRange(step.Jobs.Sum(job => job.Seconds), 500, 600);
    }

    [Fact]
    public void NoPlanIsScoredTwice()
    {
        var scored = SolveRun
            .Of(new RandomProblem(2, 0), new SolveSettings(SolveMethod.ProgressiveHedging, Exact))
            .Rounds.SelectMany(round => round.Step.State.Scoring)
            .Select(plan => string.Join(' ', plan))
            .ToList();

        Assert.True(scored.Count > 1);
        Assert.Distinct(scored);
    }

    [Theory]
    [InlineData(nameof(StopReason.Cancelled), 600, 2000, 3)]
    [InlineData(nameof(StopReason.Iterations), 600, 3, null)]
    [InlineData(nameof(StopReason.Time), 1e-9, 2000, null)]
    public void EveryStopGivesItsReasonAndAPlanAtItsTrueCost(
        string reason,
        double seconds,
        int iterations,
        int? cancelAfter
    )
    {
        var problem = new RandomProblem(2, 0);

        var run = SolveRun.Of(
            problem,
            new SolveSettings(SolveMethod.DualDecomposition, new StopRule(0, seconds, iterations)),
            cancelAfter
        );

        Assert.Equal(reason, run.End.Stop.ToString());
        Assert.Equal(problem.Objective(run.End.Best!.Plan), run.End.Best.Objective, 1e-9);
        Assert.Equal(run.Rounds[^1].After.Objective, run.End.Best.Objective);
    }

    [Fact]
    public void AnInfeasiblePlanIsRejectedWithTheScenariosThatItFailsIn()
    {
        var problem = new RandomProblem(1, 0);
        double[] plan = [0, 0, 0, 3];
        var failing = Enumerable
            .Range(0, 5)
            .Where(scenario => problem.Score(scenario, plan, TestContext.Current.CancellationToken) is null)
            .Select(problem.NameOf)
            .ToList();

        var run = SolveRun.Of(problem, new SolveSettings(SolveMethod.Evaluate, Exact, plan));

        Assert.NotEmpty(failing);
        Assert.Null(run.End.Best);
        Assert.Equal(failing, run.End.Rejected!.Scenarios);
    }
}
