using Stormline.Optimization.Decomposition.Work;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>
/// Progressive hedging, after Rockafellar and Wets. Each round pulls the bundles towards their consensus and prices
/// their distance from it. The same prices, with no pull and no agreed variable fixed, give a bound in the same
/// round.
/// </summary>
internal sealed record HedgingPhase : Phase
{
    private const int AgreeRoundsToFix = 3;
    private const double Raise = 1.5;
    private const int MostRaises = 8;
    private const int PatienceRounds = 5;
    private const int MostRounds = 60;
    private const int SearchEvery = 5;

    public required Multipliers Multipliers { get; init; }

    /// <summary>Each bundle's weight in the consensus. They never change, which keeps the prices' sum.</summary>
    public required double[] Shares { get; init; }

    public required double[] Consensus { get; init; }

    /// <summary>The penalty of each variable, the same in every bundle.</summary>
    public required double[] Rho { get; init; }

    public int Raises { get; init; }

    /// <summary>For how many rounds all bundles have agreed on each variable.</summary>
    public required int[] Agreed { get; init; }

    /// <summary>Each bundle's last plan.</summary>
    public required double[]?[] Plans { get; init; }

    /// <summary>A fingerprint of the plans of each round, and their mean distance from the consensus.</summary>
    public IReadOnlyList<HedgingRound> History { get; init; } = [];

    /// <summary>The multipliers that gave the best bound, and that bound.</summary>
    public required Multipliers Strongest { get; init; }

    public double? StrongestSum { get; init; }

    public static Phase Start(Agenda agenda, Multipliers multipliers, double[] consensus) =>
        new HedgingPhase
        {
            Multipliers = multipliers,
            Strongest = multipliers,
            Shares = multipliers.Shares(),
            Consensus = consensus,
            Rho = [],
            Agreed = new int[consensus.Length],
            Plans = new double[]?[multipliers.Bundles.Length],
        }.Ask(agenda);

    public override Phase? Advance(Agenda agenda, Answer answer)
    {
        var sum = Multipliers.BoundFrom(agenda, answer.Solved);
        var next =
            sum > (StrongestSum ?? double.NegativeInfinity)
                ? this with
                {
                    Strongest = Multipliers,
                    StrongestSum = sum,
                }
                : this;
        agenda.Refine(answer.Solved, agenda.GapAbove(agenda.Bound));

        // The first round has no pull, so its plans are those of the bounding solves.
        var chosen = answer
            .Solved.Where(solved => solved.Pulled == (History.Count > 0))
            .ToDictionary(solved => solved.Bundle);
        var plans = Plans
            .Select((last, bundle) => chosen.GetValueOrDefault(bundle)?.Plan ?? last)
            .OfType<double[]>()
            .ToArray();
        if (plans.Length < Plans.Length)
        {
            return DualPhase.Start(agenda, next.Strongest);
        }

        var consensus = Vectors.Mean(plans, Shares);
        var distances = Vectors
            .Deviations(plans, Shares)
            .Zip(consensus, (deviation, mean) => deviation / Math.Max(1, Math.Abs(mean)))
            .ToArray();
        var round = new HedgingRound(Agenda.Fingerprint(plans.SelectMany(plan => plan)), distances.Sum());
        Suggest(agenda, consensus, plans);
        var stuck = IsStuck(round);
        if (
            distances.All(distance => distance < 1e-5)
            || History.Count >= MostRounds
            || (stuck && Raises == MostRaises)
        )
        {
            // Agreement proves nothing where there are integers, so branch and bound finishes the proof.
            return DualPhase.Start(agenda, next.Strongest);
        }

        var rho =
            History.Count == 0 ? FirstRho(agenda, plans)
            : stuck ? [.. Rho.Select((value, j) => distances[j] < 1e-5 ? value : Raise * value)]
            : Rho;
        var prices = Multipliers.Prices.Select(
            (ofBundle, bundle) =>
                ofBundle
                    .Select((price, j) => price + (Shares[bundle] * rho[j] * (plans[bundle][j] - consensus[j])))
                    .ToArray()
        );
        return (
            next with
            {
                Multipliers = (Multipliers with { Prices = [.. prices], Weights = NextWeights(agenda) }).Repaired(
                    agenda
                ),
                Consensus = consensus,
                Rho = rho,
                Raises = Raises + (stuck ? 1 : 0),
                Agreed = [.. Agreed.Select((rounds, j) => distances[j] < 1e-9 ? rounds + 1 : 0)],
                Plans = plans,
                History = [.. History, round],
            }
        ).Ask(agenda);
    }

    // Watson and Woodruff's rule, with a floor for a variable that costs nothing.
    private double[] FirstRho(Agenda agenda, double[][] plans)
    {
        var costs = agenda
            .FirstStage.UnitCosts()
            .Select((cost, j) => cost != 0 ? Math.Abs(cost) : Multipliers.Prices.Sum(prices => Math.Abs(prices[j])))
            .ToList();
        var floor = Math.Max(0.01 * costs.Average(), 1e-4 * agenda.Scale / costs.Count);
        var (spreads, deviations) = (Vectors.Spreads(plans), Vectors.Deviations(plans, Shares));
        return
        [
            .. agenda.FirstStage.Variables.Select(
                (variable, j) =>
                    Math.Max(costs[j], floor) / (variable.IsInteger ? spreads[j] + 1 : Math.Max(1, deviations[j]))
            ),
        ];
    }

    // The same plans came back, or the bundles are no nearer than some rounds ago. Damping would not cure either.
    private bool IsStuck(HedgingRound round) =>
        History.Any(earlier => earlier.Plans == round.Plans)
        || (History.Count >= PatienceRounds && round.Distance > 0.9 * History[^PatienceRounds].Distance);

    // The weights drift towards the tail of the best plan, ever more slowly.
    private double[] NextWeights(Agenda agenda) =>
        agenda.Best is not { } best
            ? Multipliers.Weights
            : Multipliers.Weights.Towards(
                Risk.TailWeights(best.ScenarioCosts, agenda.Problem.Probabilities, agenda.Problem.Alpha),
                1.0 / (History.Count + 5)
            );

    private void Suggest(Agenda agenda, double[] consensus, double[][] plans)
    {
        agenda.Score(agenda.FirstStage.Nearest(consensus));

        // The nearest of the bundles' own plans that has not been scored yet.
        _ = plans.OrderBy(consensus.DistanceTo).Any(agenda.Score);
        if (agenda.Problem.HasLocalSearch && History.Count % SearchEvery == 0)
        {
            agenda.Explore(consensus);
        }
    }

    private HedgingPhase Ask(Agenda agenda)
    {
        agenda.Stage = "progressive hedging";
        var bounding = Multipliers
            .Errands(agenda, agenda.GapAbove(agenda.Bound), patience: 1)
            .ConvertAll(errand => errand with { Hint = Plans[errand.Bundle] ?? agenda.Best?.Plan });
        var settled = Enumerable
            .Range(0, Consensus.Length)
            .Where(j => Agreed[j] >= AgreeRoundsToFix && agenda.FirstStage.Variables[j].IsInteger)
            .Select(j => new Restriction(j, Math.Round(Consensus[j]), Math.Round(Consensus[j])))
            .ToList();
        agenda.Errands.AddRange(bounding);
        agenda.Errands.AddRange(
            bounding
                .Where(_ => History.Count > 0)
                .Select(errand =>
                    errand with
                    {
                        Box = settled,
                        Pull = new Pull(Consensus, [.. Rho.Select(rho => Shares[errand.Bundle] * rho)]),
                    }
                )
        );
        return this;
    }
}

internal sealed record HedgingRound(string Plans, double Distance);
