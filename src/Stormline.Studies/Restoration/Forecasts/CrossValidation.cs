using MathNet.Numerics.Statistics;
using Stormline.Studies.Restoration.History;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Mixtures;

namespace Stormline.Studies.Restoration.Forecasts;

/// <summary>A mixture's size, and the floor under its variances.</summary>
internal sealed record Candidate(int Components, double CovarianceFloor);

/// <summary>The quantile level at which one island's forecast for one step kept its promise on held-out days.</summary>
/// <param name="Updated">Given the steps before it.</param>
/// <param name="Fixed">Given nothing.</param>
internal sealed record Levels(double Updated, double Fixed);

/// <summary>How a candidate did on held-out training days.</summary>
/// <param name="LossKw">The mean pinball loss of its promises, which is least for the true quantile.</param>
/// <param name="UncalibratedMissRate">With the quantile taken at 1 - confidence.</param>
/// <param name="Levels">By island and then by step.</param>
internal sealed record Trial(Candidate Candidate, double LossKw, double UncalibratedMissRate, Levels[][] Levels);

/// <summary>Scores mixtures on training days that they were not fitted to.</summary>
internal sealed class CrossValidation(RestorationProblem problem)
{
    private const int Folds = 5;
    private const double LeastLevel = 1e-9;
    private const double MostRise = 0.4;

    // A one-sided test at 90%.
    private const double StandardErrors = 1.28;

    private static readonly int[] Sizes = [1, 2, 3, 4, 6, 8];
    private static readonly double[] Floors = [1e-5, 1e-4, 1e-3];

    private readonly IReadOnlyList<PastDay> days = problem.History.Training;
    private readonly double risk = 1 - problem.Request.Confidence;

    /// <summary>Quickest first. A component needs about as many days as the mixture has variables.</summary>
    public IEnumerable<Candidate> Candidates()
    {
        var options = problem.Request.Forecast;
        var supported = Math.Max(1, days.Count / days[0].Shares.Length);
        int[] sizes = options.Components is { } components ? [components] : [.. Sizes.Where(size => size <= supported)];
        return from size in sizes
               from floor in options.CovarianceFloor is { } given ? [given] : Floors
               select new Candidate(size, floor);
    }

    public GaussianMixture FitAll(Candidate candidate, CancellationToken cancellation) =>
        Fit(candidate, Folds, cancellation);

    public Trial Try(Candidate candidate, CancellationToken cancellation)
    {
        var mixtures = Enumerable.Range(0, Folds).Select(fold => Fit(candidate, fold, cancellation)).ToList();
        var beliefs = days.Select((_, day) => mixtures[FoldOf(day)]).ToList();
        var levels = problem.Islands.Select(_ => new Levels[problem.Timeline.Steps]).ToArray();
        var (losses, misses) = (new List<double>(), new List<bool>());
        for (var step = 0; step < problem.Timeline.Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var shares = days.Select(day => problem.InStep(day.Shares, step)).ToList();
            foreach (var (index, island) in problem.Islands.Index())
            {
                var actualKw = shares.ConvertAll(island.RenewableKw);
                var priors = mixtures.ConvertAll(mixture => RenewableTotal.Power(mixture, island.UnitKw, step));
                var totals = beliefs.ConvertAll(belief => RenewableTotal.Power(belief, island.UnitKw));
                var level = LevelOf(totals, actualKw);
                levels[index][step] = new Levels(
                    level,
                    LevelOf(days.Select((_, day) => priors[FoldOf(day)]), actualKw)
                );
                if (island.UnitKw.Sum() > 0)
                {
                    losses.AddRange(totals.Zip(actualKw, (total, kw) => Pinball(kw - total.Quantile(level))));
                    misses.AddRange(
                        totals.Zip(actualKw, (total, kw) => RenewableTotal.Misses(kw, total.Quantile(risk)))
                    );
                }
            }

            beliefs = [.. beliefs.Zip(shares, (belief, seen) => belief.Given(seen))];
        }

        return new Trial(candidate, losses.Average(), misses.Average(missed => missed ? 1.0 : 0), levels);
    }

    // Folds are runs of days. Neighbouring days share their weather, and a held-out run also stands for another season.
    private int FoldOf(int day) => day * Folds / days.Count;

    private GaussianMixture Fit(Candidate candidate, int heldOutFold, CancellationToken cancellation) =>
        MixtureFit.Fit(
            [.. days.Where((_, day) => FoldOf(day) != heldOutFold).Select(day => day.Shares)],
            candidate.Components,
            candidate.CovarianceFloor,
            new RandomStreams(problem.Request.Seed, 0, heldOutFold).For("mixture"),
            cancellation
        );

    // The level is read from where each outcome fell in its own forecast. It falls whenever the promise was broken too
    // often. It rises only as far as the evidence is firm, since held-out errors are larger than the final fit's.
    private double LevelOf(IEnumerable<RenewableTotal> totals, List<double> actualKw)
    {
        if (!problem.Request.Forecast.Calibrate)
        {
            return risk;
        }

        var places = totals.Zip(actualKw, (total, kw) => total.Unclipped.Cdf(kw)).ToList();
        double LevelMissing(double share) => places.QuantileCustom(share, QuantileDefinition.Weibull);
        var cautiousRisk = risk - (StandardErrors * Math.Sqrt(risk * (1 - risk) / days.Count));
        var firmLevel = cautiousRisk * (days.Count + 1) < 1 ? 0 : LevelMissing(cautiousRisk);
        return Math.Clamp(Math.Min(LevelMissing(risk), Math.Max(risk, firmLevel)), LeastLevel, risk + MostRise);
    }

    private double Pinball(double surplusKw) => surplusKw * (surplusKw >= 0 ? risk : risk - 1);
}
