using Stormline.Studies.Restoration.Dispatch;
using Stormline.Uncertainty.Mixtures;

namespace Stormline.Studies.Restoration.Forecasts;

/// <summary>The mixture that was chosen, fitted to all the training days.</summary>
/// <param name="Trials">Every candidate's, best first.</param>
internal sealed record ForecastModel(GaussianMixture Mixture, IReadOnlyList<Trial> Trials);

/// <summary>Says what each policy counts on from wind and sun.</summary>
internal sealed class Forecaster(RestorationProblem problem, ForecastModel model)
{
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

        // A later step is planned again with one step's uncertainty left, so it takes that much, on the expected path.
        var expected = belief.Mean();
        var powerKw = new double[timeline.Steps - firstStep];
        for (var ahead = 0; ahead < powerKw.Length; ahead++)
        {
            powerKw[ahead] = PromisedKw(belief, island, firstStep + ahead);
            belief = belief.Given(problem.InStep(expected, ahead));
        }

        return new Outlook(powerKw, energyKwh);
    }

    /// <param name="day">The shares of a whole past day. Only foresight looks beyond the steps that are over.</param>
    public Outlook For(Policy policy, double[] day, int island, int firstStep)
    {
        var units = problem.Islands[island];
        double?[] seen = [.. day.Take(firstStep * problem.Units.Count).Select(share => (double?)share)];
        return policy switch
        {
            Policy.Updated => Updated(Given(seen), island, firstStep),
            Policy.Fixed => new Outlook(
                Ahead(step =>
                    RenewableTotal.Power(model.Mixture, units.UnitKw, step).Quantile(levels[island][step].Fixed)
                ),
                Energy(Given(new double?[seen.Length]), island, firstStep).Quantile(risk)
            ),
            Policy.Foresight => Certain(step => units.RenewableKw(problem.InStep(day, step))),
            Policy.Persistence when firstStep > 0 => Certain(_ =>
                units.RenewableKw(problem.InStep(day, firstStep - 1))
            ),

            // Persistence has nothing to repeat in the first step, and takes the mean.
            _ => Expected(Given(seen)),
        };

        double[] Ahead(Func<int, double> kw) => [.. Enumerable.Range(firstStep, timeline.Steps - firstStep).Select(kw)];
        Outlook Certain(Func<int, double> kw) => new(Ahead(kw), Ahead(kw).Sum() * timeline.StepHours);
        Outlook Expected(GaussianMixture belief) =>
            Certain(step => RenewableTotal.Power(belief, units.UnitKw, step - firstStep).Mean);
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

    private RenewableTotal Energy(GaussianMixture belief, int island, int firstStep) =>
        RenewableTotal.Energy(belief, problem.Islands[island].UnitKw, timeline.Steps - firstStep, timeline.StepHours);
}
