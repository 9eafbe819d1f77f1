namespace Stormline.Studies.Islanding.Methods;

/// <summary>A method's configuration for each step.</summary>
internal sealed record ChosenSequence(
    IslandingMethod Method,
    int[] Sequence,
    int? Iterations = null,
    bool? Converged = null
);

/// <summary>
/// Progressive hedging with one scenario for each duration. Each is planned alone, and penalties on its switches
/// push it towards the others that share the step (8).
/// </summary>
internal sealed class DurationHedging(
    IslandingProblem problem,
    double[][] values,
    HedgingOptions options,
    CancellationToken cancellation
)
{
    // A switch that costs nothing still needs a penalty. This is its least, as a share of a step's highest value.
    private const double LeastRhoShare = 1e-4;

    private readonly Sequencer sequencer = new(problem.Outage, problem.Transitions, values, cancellation);
    private readonly double[] ends = problem.Outage.Ends;

    /// <summary>The longest scenario's sequence can always be followed, so the best of those is returned.</summary>
    public ChosenSequence Solve()
    {
        var leastRho = LeastRhoShare * Math.Max(1, values.Max(step => step.Max()));
        var rho = problem.Grid.Switches.Select(link => options.Rho ?? Math.Max(link.Cost / 2, leastRho)).ToArray();
        var scenarios = Enumerable
            .Range(0, ends.Length)
            .Where(last => ends[last] > 0)
            .Select(last => new Scenario(ends[last], BySwitch(last + 1), BySwitch(last + 1)))
            .ToList();
        int[]? best = null;
        for (var iteration = 1; ; iteration++)
        {
            var sequences = scenarios.ConvertAll(Plan);
            var longest = sequences[^1];
            best = best is null || sequencer.Score(longest) > sequencer.Score(best) ? longest : best;
            var agreed = sequences.TrueForAll(sequence => longest.AsSpan().StartsWith(sequence));
            if (agreed || iteration == options.MaxIterations)
            {
                return new ChosenSequence(IslandingMethod.ProgressiveHedging, best, iteration, agreed);
            }

            Penalise(scenarios, sequences, rho);
            rho = Array.ConvertAll(rho, penalty => penalty * options.Growth);
        }
    }

    private int[] Plan(Scenario scenario) =>
        sequencer.ForKnownDuration([
            .. scenario.PriceOfOpen.Select(
                (prices, step) =>
                    problem
                        .Configurations.Select(
                            (configuration, index) => values[step][index] - configuration.Open.Sum(link => prices[link])
                        )
                        .ToArray()
            ),
        ]);

    // For a binary x, the proximal term (x - mean)² is (1 - 2 mean) x and a constant.
    private void Penalise(List<Scenario> scenarios, List<int[]> sequences, double[] rho)
    {
        var meanOpen = BySwitch(ends.Length);
        foreach (var (scenario, sequence) in scenarios.Zip(sequences))
        {
            foreach (var (step, chosen) in sequence.Index())
            {
                Array.ForEach(problem.Configurations[chosen].Open, link =>
                    meanOpen[step][link] += scenario.Probability / problem.Outage.Reaches[step]
                );
            }
        }

        foreach (var (scenario, sequence) in scenarios.Zip(sequences))
        {
            foreach (var (step, chosen) in sequence.Index())
            {
                for (var link = 0; link < rho.Length; link++)
                {
                    var open = problem.Configurations[chosen].Open.Contains(link) ? 1 : 0;
                    scenario.Multipliers[step][link] += rho[link] * (open - meanOpen[step][link]);
                    scenario.PriceOfOpen[step][link] =
                        scenario.Multipliers[step][link] + (rho[link] / 2 * (1 - (2 * meanOpen[step][link])));
                }
            }
        }
    }

    private double[][] BySwitch(int steps) =>
        [.. Enumerable.Range(0, steps).Select(_ => new double[problem.Grid.Switches.Count])];

    private sealed record Scenario(double Probability, double[][] Multipliers, double[][] PriceOfOpen);
}
