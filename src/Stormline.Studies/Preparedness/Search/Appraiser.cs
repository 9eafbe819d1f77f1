using Stormline.Optimization;
using Stormline.Studies.Preparedness.Greedy;

namespace Stormline.Studies.Preparedness.Search;

/// <summary>About what a plan costs in all, and what its units do.</summary>
/// <param name="Worth">By unit, of the load that it serves, weighted as the storms count.</param>
/// <param name="MostLitres">By unit, the most that it burns in a storm that counts.</param>
internal sealed record Appraisal(Staging Staging, double Cost, double[] Worth, double[] MostLitres);

/// <summary>
/// Prices plans for a search: by their <see cref="Rations"/>, with no network, in a few storms that stand for all.
/// </summary>
internal sealed class Appraiser
{
    private const int MostStorms = 20;
    private const int LeastStorms = 3;
    private const int MostRankedByLoss = 200;

    // The storms that make the tail under one plan are among this many times that share of the worst under another.
    private const double TailsKept = 2;

    private readonly StormRules rules;
    private readonly double[] probabilities;
    private readonly double alpha;

    public Appraiser(StormRules rules, IReadOnlyList<Outage> outages, double alpha)
    {
        var crews = rules.Regions.Spread(rules.Regions.Most, _ => 1);
        var worstFirst = outages
            .Where(outage => outage.Scenario.Probability > 0)
            .OrderByDescending(outage =>
                outages.Count > MostRankedByLoss ? outage.Faults.Length : outage.TimelineOf(crews).Loss
            )
            .ToList();
        var (kept, mass) = (0, 0.0);
        while (kept < worstFirst.Count && (kept < LeastStorms || mass < TailsKept * (1 - alpha)))
        {
            mass += worstFirst[kept++].Scenario.Probability;
        }

        var groups = worstFirst.Take(kept).Chunk((kept + MostStorms - 1) / MostStorms).ToList();
        Storms = groups.ConvertAll(group => group[group.Length / 2]);
        probabilities = [.. groups.Select(group => group.Sum(outage => outage.Scenario.Probability) / mass)];
        (this.rules, this.alpha) = (rules, Math.Max(0, 1 - ((1 - alpha) / mass)));
    }

    public IReadOnlyList<Outage> Storms { get; }

    public Appraisal Of(Staging staging)
    {
        var storms = Storms.Select(outage => new Rations(outage, outage.TimelineOf(staging.Crews), staging)).ToList();
        var losses = storms.ConvertAll(storm => storm.Loss);
        var weights = Risk.TailWeights(losses, probabilities, alpha);
        var counted = storms.Where((_, place) => weights[place] > 0).ToList();
        var units = Enumerable.Range(0, rules.Units.Length);
        return new Appraisal(
            staging,
            rules.CostsOf(staging).Total + Risk.Cvar(losses, probabilities, alpha),
            [.. units.Select(unit => storms.Select((storm, place) => weights[place] * storm.Worth[unit]).Sum())],
            [.. units.Select(unit => counted.Max(storm => storm.BurntLitres[unit]))]
        );
    }
}
