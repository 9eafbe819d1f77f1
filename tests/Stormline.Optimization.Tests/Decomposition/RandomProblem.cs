using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Tests.Decomposition;

/// <summary>
/// A small two-stage problem with knapsack recourse, which has a duality gap. Its true costs come from enumeration,
/// never from a solver. With odd seeds, some plans are infeasible in some scenarios.
/// </summary>
internal sealed class RandomProblem : ITwoStageProblem
{
    private const int Items = 5;
    private const int Resources = 2;
    private readonly Scenario[] scenarios;
    private readonly int[] most;

    public RandomProblem(int seed, double alpha)
    {
        var random = new Random(seed);
        Alpha = alpha;
        most = [1, 1, 1, seed % 3 == 0 ? 1 : 3];
        var model = new LinearModel();
        var plan = most.Select(upper => model.Add(new Variable(0, upper, true))).ToList();
        model.Add(Expression.Sum(plan) <= 4);
        model.Objective =
            Expression.Dot([.. most.Select((_, j) => j == 0 && seed % 4 == 0 ? 0 : random.Next(2, 12) + 0.0)], plan)
            + 7;
        FirstStage = new FirstStage(model);

        var weights = Enumerable.Range(0, 5).Select(_ => random.Next(1, 6)).ToList();
        Probabilities = [.. weights.Select(weight => weight / (double)weights.Sum())];
        scenarios =
        [
            .. weights.Select(_ => new Scenario(
                Numbers(Items, 3, 25),
                [.. Enumerable.Range(0, Resources).Select(_ => Numbers(Items, 1, 9))],
                [.. Enumerable.Range(0, Resources).Select(_ => Numbers(most.Length, seed % 2 == 0 ? 0 : -4, 7))],
                Numbers(Resources, 0, 7)
            )),
        ];

        double[] Numbers(int count, int from, int to) =>
            [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(from, to))];
    }

    public FirstStage FirstStage { get; }

    public IReadOnlyList<double> Probabilities { get; }

    public double Alpha { get; }

    public bool ScoresAreOptimal => true;

    public string NameOf(int scenario) => $"s{scenario}";

    public int PartsOf(int scenario) => 1;

    public Expression AddPart(LinearModel model, IReadOnlyList<Expression> firstStage, Part part, bool exact)
    {
        var (values, sizes, gains, room) = scenarios[part.Scenario];
        var taken = values.Select(_ => model.Binary()).ToList();
        for (var resource = 0; resource < Resources; resource++)
        {
            model.Add(
                Expression.Dot(sizes[resource], taken) <= room[resource] + Expression.Dot(gains[resource], firstStage)
            );
        }

        return -Expression.Dot(values, taken);
    }

    public double[]? Score(int scenario, IReadOnlyList<double> plan, CancellationToken cancellation)
    {
        var (values, sizes, gains, room) = scenarios[scenario];
        var best = Enumerable
            .Range(0, 1 << Items)
            .Select(mask => Enumerable.Range(0, Items).Where(item => ((mask >> item) & 1) == 1).ToList())
            .Where(taken =>
                Enumerable
                    .Range(0, Resources)
                    .All(r =>
                        taken.Sum(item => sizes[r][item]) <= room[r] + gains[r].Zip(plan, (gain, x) => gain * x).Sum()
                    )
            )
            .Max(taken => (double?)taken.Sum(item => values[item]));
        return best is { } value ? [-value] : null;
    }

    public double Optimum() => Plans().Min(Objective);

    public IEnumerable<double[]> Plans() =>
        most.Aggregate<int, IEnumerable<double[]>>(
                [
                    [],
                ],
                (plans, upper) =>
                    plans.SelectMany(plan => Enumerable.Range(0, upper + 1).Select(x => (double[])[.. plan, x]))
            )
            .Where(plan => plan.Sum() <= 4);

    public double Objective(double[] plan)
    {
        var costs = scenarios
            .Select((_, scenario) => Score(scenario, plan, default)?[0] ?? double.PositiveInfinity)
            .ToList();
        return costs.Contains(double.PositiveInfinity)
            ? double.PositiveInfinity
            : FirstStage.CostOf(plan)
                + costs.Min(threshold =>
                    threshold
                    + (costs.Zip(Probabilities, (cost, p) => p * Math.Max(0, cost - threshold)).Sum() / (1 - Alpha))
                );
    }

    private sealed record Scenario(double[] Values, double[][] Sizes, double[][] Gains, double[] Room);
}
