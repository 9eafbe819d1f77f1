using Stormline.Studies.Islanding.Model;

namespace Stormline.Studies.Islanding.Methods;

/// <summary>Ways to choose each step's configuration, and the one rule that scores them all.</summary>
/// <param name="values">By step and configuration, weight times kW served.</param>
/// <param name="cancellation">Ends a search with an exception.</param>
internal sealed class Sequencer(
    Outage outage,
    Transitions transitions,
    double[][] values,
    CancellationToken cancellation
)
{
    public double Score(int[] sequence) => Score(outage, transitions, sequence, step => values[step][sequence[step]]);

    /// <summary>Each step's value, less the switching into it, times the probability that it comes.</summary>
    public static double Score(Outage outage, Transitions transitions, int[] sequence, Func<int, double> valueOfStep) =>
        transitions
            .Moves(sequence)
            .Select((move, step) => outage.Reaches[step] * (valueOfStep(step) - transitions.Cost(move.From, move.To)))
            .Sum();

    /// <summary>
    /// All that is ever learnt is that the outage goes on, so one dynamic program over the steps is exact.
    /// </summary>
    public int[] Exact() => Follow(Worths(values, step => outage.Reaches[step + 1] / outage.Reaches[step]));

    /// <summary>Method I: each duration's own return functions, averaged by its probability (25).</summary>
    public int[] Expectation()
    {
        var mean = values.Select(_ => new double[transitions.Count]).ToArray();
        foreach (var last in Enumerable.Range(0, outage.Steps).Where(last => outage.Ends[last] > 0))
        {
            foreach (var (step, worth) in Worths(values[..(last + 1)], _ => 1).Index())
            {
                mean[step] = Plus(mean[step], outage.Ends[last], worth);
            }
        }

        return Follow(mean);
    }

    /// <summary>Method II: the best move for each step, with no thought of the next.</summary>
    public int[] Sequential() => Follow(values);

    /// <summary>The best sequence for an outage that is known to have exactly these steps.</summary>
    public int[] ForKnownDuration(double[][] rewards) => Follow(Worths(rewards, _ => 1));

    private static double[] Plus(double[] some, double factor, double[] more)
    {
        var sum = new double[some.Length];
        for (var configuration = 0; configuration < sum.Length; configuration++)
        {
            sum[configuration] = some[configuration] + (factor * more[configuration]);
        }

        return sum;
    }

    // Bellman's recursion (24): what being in each configuration at each step earns from then on.
    private double[][] Worths(double[][] rewards, Func<int, double> chanceOfNext)
    {
        var worths = (double[][])rewards.Clone();
        for (var step = rewards.Length - 2; step >= 0; step--)
        {
            var gains = transitions.BestGains(worths[step + 1], cancellation);
            worths[step] = Plus(rewards[step], chanceOfNext(step), gains);
        }

        return worths;
    }

    private int[] Follow(double[][] worths)
    {
        var sequence = new int[worths.Length];
        for (var step = 0; step < sequence.Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            sequence[step] = transitions.BestMove(step == 0 ? transitions.Present : sequence[step - 1], worths[step]);
        }

        return sequence;
    }
}
