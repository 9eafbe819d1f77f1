using Stormline.Optimization.Decomposition.Work;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>
/// A split of the objective among bundles of scenarios. The prices sum to the first stage's costs, and no plan's CVaR
/// is below its mean under the weights. So the bundles' separate minima sum to a bound.
/// </summary>
/// <param name="Prices">By bundle and first-stage variable.</param>
/// <param name="Weights">By scenario.</param>
internal sealed record Multipliers(int[][] Bundles, double[][] Prices, double[] Weights)
{
    // More subproblems than this make a round's master problem the slowest part of it.
    private const int MostBundles = 200;

    /// <summary>The duals of the linear relaxation, at which the bound is at least the relaxation's.</summary>
    public static Multipliers FromCuts(Agenda agenda, IReadOnlyList<Cut> cuts, MasterSolution master)
    {
        // Scenarios of like weight go together, so that the tail of a CVaR is solved jointly.
        var size = agenda.Settings.BundleSize ?? (int)Math.Ceiling(agenda.Active.Count / (double)MostBundles);
        int[][] bundles =
            agenda.Active.Count == 0
                ?
                [
                    [],
                ]
                : [.. agenda.Active.OrderByDescending(scenario => master.Weights[scenario]).Chunk(size)];
        var bundleOf = bundles
            .SelectMany((bundle, index) => bundle.Select(scenario => (scenario, index)))
            .ToDictionary();
        var prices = bundles.Select(_ => new double[agenda.FirstStage.Count]).ToArray();
        foreach (var (cut, dual) in cuts.Zip(master.Duals))
        {
            foreach (var (variable, slope) in cut.Variables.Zip(cut.Slopes))
            {
                prices[bundleOf[cut.Part.Scenario]][variable] -= dual * slope;
            }
        }

        return new Multipliers(bundles, prices, master.Weights).Repaired(agenda);
    }

    /// <summary>Each bundle's share of the weight. All are above 0, and they sum to 1.</summary>
    public double[] Shares()
    {
        var weights = Bundles
            .Select(bundle => bundle.Sum(scenario => Weights[scenario]) + (0.05 / Bundles.Length))
            .ToList();
        return [.. weights.Select(weight => weight / weights.Sum())];
    }

    /// <summary>
    /// Restores both conditions exactly, since the bound rests on them and solvers are only nearly exact.
    /// </summary>
    public Multipliers Repaired(Agenda agenda)
    {
        var missing = agenda
            .FirstStage.UnitCosts()
            .Select((cost, j) => cost - Prices.Sum(prices => prices[j]))
            .ToList();
        return this with
        {
            Prices =
            [
                .. Prices.Zip(Shares(), (prices, share) =>
                    prices.Zip(missing, (price, more) => price + (share * more)).ToArray()
                ),
            ],
            Weights = Risk.NearestWeights(Weights, agenda.Problem.Probabilities, agenda.Problem.Alpha),
        };
    }

    /// <summary>The sum of what the subproblems proved. Null unless each proved something.</summary>
    public double? BoundFrom(Agenda agenda, IEnumerable<Solved> solutions) =>
        solutions.Select(solved => solved.Bound).OfType<double>().ToList() is var terms && terms.Count == Bundles.Length
            ? agenda.FirstStage.Model.Objective.Constant + terms.Sum()
            : null;

    /// <summary>The subproblem of each bundle.</summary>
    /// <param name="gap">What is left to prove. Together the subproblems may give up a little of it.</param>
    /// <param name="patience">Multiplies the time that a subproblem may take.</param>
    public List<BundleErrand> Errands(Agenda agenda, double gap, double patience)
    {
        var tolerance = 0.2 * Math.Max(Math.Min(gap, 0.02 * agenda.Scale), agenda.AllowedGap) / Bundles.Length;
        var errands = Bundles
            .Select(
                (bundle, index) =>
                    new BundleErrand(index, bundle, [.. bundle.Select(scenario => Weights[scenario])], Prices[index])
                    {
                        AbsoluteGap = tolerance,
                        Seconds = 0,
                    }
            )
            .ToList();

        // One slow subproblem may take as long as each core needs for the rest, and then gives the bound that it has.
        var perSlot = errands.Sum(agenda.SecondsOf) / agenda.Slots;
        return errands.ConvertAll(errand =>
            errand with
            {
                Seconds = patience * Math.Max(perSlot, Math.Max(2, agenda.SecondsLeft / 50)),
            }
        );
    }
}
