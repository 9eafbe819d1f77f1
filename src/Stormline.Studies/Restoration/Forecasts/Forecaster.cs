using Stormline.Studies.Restoration.Dispatch;
using Stormline.Uncertainty.Mixtures;

namespace Stormline.Studies.Restoration.Forecasts;

/// <summary>The mixture that was chosen, fitted to all the training days.</summary>
/// <param name="Trials">Every candidate's, best first.</param>
internal sealed record ForecastModel(GaussianMixture Mixture, IReadOnlyList<Trial> Trials);

/// <summary>Says what each policy counts on from wind and sun.</summary>
internal sealed class Forecaster(RestorationProblem problem, ForecastModel model)
{
    // Of the promised risk. A critical load has no lesser one left to give way to it.
    private const double ReserveRiskShare = 0.1;

    private readonly Timeline timeline = problem.Timeline;
    private readonly Levels[][] levels = model.Trials[0].Levels;
    private readonly double risk = 1 - problem.Request.Confidence;

    /// <summary>The distribution of the steps to come.</summary>
    /// <param name="seen">Each unit's share of its rating in each past step. Null where it was not observed.</param>
    public GaussianMixture Given(IReadOnlyList<double?> seen) => model.Mixture.GivenSome(seen);

    /// <summary>
    /// What an island's renewables reach with the promised confidence, in the first of the steps to come.
    /// </summary>
    public double PromisedKw(GaussianMixture belief, int island, int step) =>
        RenewableTotal.Power(belief, problem.Islands[island].UnitKw).Quantile(levels[island][step].Updated);

    /// <summary>The outlook of <see cref="Policy.Updated"/>.</summary>
    public Outlook Updated(GaussianMixture belief, int island, int firstStep)
    {
        var energyKwh = Energy(belief, island, firstStep).Quantile(risk);
        var margins = Margins(belief, island, firstStep, levels[island][firstStep].Updated);

        // A later step is planned again with one step's uncertainty left, so it takes that much, on the expected path.
        var expected = belief.Mean();
        var powerKw = new double[timeline.Steps - firstStep];
        for (var ahead = 0; ahead < powerKw.Length; ahead++)
        {
            powerKw[ahead] = PromisedKw(belief, island, firstStep + ahead);
            belief = belief.Given(problem.InStep(expected, ahead));
        }

        return new Outlook(powerKw, energyKwh) { LowKw = margins.LowKw, SafeKw = margins.SafeKw };
    }

    /// <param name="day">The shares of a whole past day. Only foresight looks beyond the steps that are over.</param>
    public Outlook For(Policy policy, double[] day, int island, int firstStep)
    {
        var units = problem.Islands[island];
        double?[] seen = [.. day.Take(firstStep * problem.Units.Count).Select(share => (double?)share)];
        return policy switch
        {
            Policy.Updated => Updated(Given(seen), island, firstStep),
            Policy.Fixed => Fixed(Given(new double?[seen.Length])),
            Policy.Foresight => Certain(step => units.RenewableKw(problem.InStep(day, step))) with { LowKw = null },
            Policy.Persistence when firstStep > 0 => Certain(_ =>
                units.RenewableKw(problem.InStep(day, firstStep - 1))
            ),

            // Persistence has nothing to repeat in the first step, and takes the mean.
            _ => Expected(Given(seen)),
        };

        double[] Ahead(Func<int, double> kw) => [.. Enumerable.Range(firstStep, timeline.Steps - firstStep).Select(kw)];
        Outlook Certain(Func<int, double> kw) =>
            new(Ahead(kw), Ahead(kw).Sum() * timeline.StepHours) { LowKw = Ahead(kw) };
        Outlook Expected(GaussianMixture belief) =>
            Certain(step => RenewableTotal.Power(belief, units.UnitKw, step - firstStep).Mean);
        Outlook Fixed(GaussianMixture prior)
        {
            var powerKw = Ahead(step =>
                RenewableTotal.Power(model.Mixture, units.UnitKw, step).Quantile(levels[island][step].Fixed)
            );
            var (lowKw, safeKw) = Margins(prior, island, firstStep, levels[island][firstStep].Fixed);
            return new(powerKw, Energy(prior, island, firstStep).Quantile(risk)) { LowKw = lowKw, SafeKw = safeKw };
        }
    }

    /// <summary>
    /// For each step, the share of unseen days and of islands in which renewables gave less than promised.
    /// </summary>
    public double[] UnseenMissRates()
    {
        var islands = problem.Islands.Index().Where(island => island.Item.UnitKw.Sum() > 0).ToList();
        var misses = new int[timeline.Steps];
        foreach (var day in problem.History.Unseen)
        {
            var belief = model.Mixture;
            for (var step = 0; step < timeline.Steps; step++)
            {
                var shares = problem.InStep(day.Shares, step);
                misses[step] += islands.Count(island =>
                    RenewableTotal.Misses(island.Item.RenewableKw(shares), PromisedKw(belief, island.Index, step))
                );
                belief = belief.Given(shares);
            }
        }

        var promises = problem.History.Unseen.Count * islands.Count;
        return promises == 0 ? [] : Array.ConvertAll(misses, count => (double)count / promises);
    }

    /// <param name="level">The one at which the first step's quantile keeps the promise.</param>
    private (double[] LowKw, double? SafeKw) Margins(GaussianMixture belief, int island, int firstStep, double level)
    {
        double Kw(int ahead, double at) =>
            RenewableTotal.Power(belief, problem.Islands[island].UnitKw, ahead).Quantile(at);

        // The last load to be taken on is the first to drop. It pays while (1 - p) × step ≥ p × price.
        var payingRisk = timeline.StepHours / (timeline.StepHours + problem.Request.Operation.DropPenaltyHours);
        return (
            [.. Enumerable.Range(0, timeline.Steps - firstStep).Select(ahead => Kw(ahead, ReserveRiskShare * risk))],
            payingRisk < risk ? Kw(0, level * payingRisk / risk) : null
        );
    }

    private RenewableTotal Energy(GaussianMixture belief, int island, int firstStep) =>
        RenewableTotal.Energy(belief, problem.Islands[island].UnitKw, timeline.Steps - firstStep, timeline.StepHours);
}
