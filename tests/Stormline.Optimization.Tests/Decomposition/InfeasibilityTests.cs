using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Linear;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Tests.Decomposition;

public class InfeasibilityTests
{
    private static readonly SolveSettings Auto = new(SolveMethod.Auto, new StopRule(0, 600, 2000));

    [Theory]
    [InlineData(3, 0, "No first stage keeps the first-stage rows.")]
    [InlineData(1, 0, "No plan is feasible in every scenario.")]
    [InlineData(null, 1, "No plan is feasible in every scenario.")]
    [InlineData(null, 3, "No plan is feasible in every scenario. These rule plans out: only.")]
    [InlineData(2, 2, null)]
    public void AProblemWithNoPlanSaysWhy(int? twiceThePlan, int twiceTheRecourse, string? reason)
    {
        var model = new LinearModel();
        var plan = model.Binary();
        model.Objective = plan;
        model.Add((2 * plan).Between(twiceThePlan ?? 0, twiceThePlan ?? 2));

        var run = SolveRun.Of(new HalvingProblem(new FirstStage(model), twiceTheRecourse), Auto);

        Assert.Equal(reason, run.End.Impossible);
    }

    [Fact]
    public void AFirstStageThatIsOnlyHardIsNotCalledInfeasible()
    {
        // A market split, which is far too hard for a short search. Every second variable at 1 solves it.
        var (model, random) = (new LinearModel(), new Random(1));
        var plan = Enumerable.Range(0, 70).Select(_ => model.Binary()).ToList();
        for (var row = 0; row < 8; row++)
        {
            var sizes = plan.ConvertAll(_ => (double)random.Next(100));
            model.Add(Expression.Dot(sizes, plan).EqualTo(sizes.Where((_, index) => index % 2 == 0).Sum()));
        }

        var problem = new HalvingProblem(new FirstStage(model), Twice: 0);
        using var runner = new JobRunner(problem);
        var facts = new RoundFacts(Standing.Start, null, 2, null);

        var step = new Decomposer(problem, Auto, runner).Next(null, [], facts, TestContext.Current.CancellationToken);

        Assert.Null(step.State.Impossible);
        Assert.NotEmpty(step.Jobs);
    }

    /// <summary>One scenario, which needs a binary that is half of a number whatever the plan.</summary>
    private sealed record HalvingProblem(FirstStage FirstStage, int Twice) : ITwoStageProblem
    {
        public IReadOnlyList<double> Probabilities => [1];

        public double Alpha => 0;

        public bool ScoresAreOptimal => true;

        public string NameOf(int scenario) => "only";

        public int PartsOf(int scenario) => 1;

        public Expression AddPart(LinearModel model, IReadOnlyList<Expression> firstStage, Part part, bool exact)
        {
            model.Add((2 * model.Binary()).EqualTo(Twice));
            return 0;
        }

        public double[]? Score(int scenario, IReadOnlyList<double> plan, CancellationToken cancellation) =>
            Twice is 0 or 2 ? [0] : null;
    }
}
