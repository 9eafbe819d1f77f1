using Stormline.Studies.Preparedness.Model;

namespace Stormline.Studies.Preparedness.Search;

/// <summary>What a planner would try first: all the crews or fewer, then units and fuel where they serve most.</summary>
internal static class ObviousPlans
{
    private static readonly double[] HiredShares = [1, 0.7, 0.5, 0.3, 0.15, 0];

    // An appraisal leaves the network out, so a plan this near the best may yet be better.
    private const double NearShare = 1.1;

    /// <summary>The most promising first.</summary>
    public static List<Staging> Of(StormRules rules, Appraiser appraiser, StagingVariables variables)
    {
        var (regions, work) = (rules.Regions, new double[rules.Regions.All.Count]);
        foreach (var fault in appraiser.Storms.SelectMany(outage => outage.Faults))
        {
            work[fault.Region] += fault.WorkSteps;
        }

        var crews = HiredShares
            .Select(share => regions.Fewest + (int)Math.Round(share * (regions.Most - regions.Fewest)))
            .Distinct()
            .Select(count => appraiser.Of(rules.Least with { Crews = regions.Spread(count, region => work[region]) }))
            .MinBy(plan => plan.Cost)!;
        Appraisal[] plans = [WithUnits(rules, appraiser, variables, crews.Staging), crews, appraiser.Of(rules.Unprepared)];
        var least = plans.Min(plan => plan.Cost);
        return [.. plans.Where(plan => plan.Cost <= NearShare * least).OrderBy(plan => plan.Cost).Select(plan => plan.Staging)];
    }

    // Each kind of unit is tried at every site at once, with full tanks. The best of them are sent while stocks last.
    private static Appraisal WithUnits(StormRules rules, Appraiser appraiser, StagingVariables variables, Staging crews)
    {
        var offers = new List<(int Unit, double Litres, double Gain, double Rank)>();
        foreach (var kind in rules.Units.Index().Where(unit => variables.IsChoice(unit.Index)).GroupBy(unit => unit.Item.Fleet, unit => unit.Index))
        {
            var all = crews.Copy();
            foreach (var unit in kind)
            {
                (all.Present[unit], all.DeliveredLitres[unit]) = (true, variables.RoomLitres(rules.Units[unit]));
            }

            var tried = appraiser.Of(all);
            foreach (var unit in kind)
            {
                var litres = Math.Min(all.DeliveredLitres[unit], Math.Ceiling(tried.MostLitres[unit] - crews.Litres(rules, unit)));
                var gain = tried.Worth[unit] - (kind.Key?.Cost ?? 0) - (rules.Costs.FuelDeliveredPerLitre * Math.Max(0, litres));
                offers.Add((unit, Math.Max(0, litres), gain, litres > 0 ? gain / litres : gain));
            }
        }

        // Generators go first, by their gain for each litre, since a battery can use any site that is left.
        var plan = crews.Copy();
        foreach (var offer in offers.Where(offer => offer.Gain > 0).OrderByDescending(offer => (offer.Litres > 0, offer.Rank)))
        {
            var litres = Math.Min(offer.Litres, plan.LitresLeft(rules));
            if (plan.Rivals(rules, offer.Unit).Count == 0 && (litres > 0 || offer.Litres == 0))
            {
                (plan.Present[offer.Unit], plan.DeliveredLitres[offer.Unit]) = (true, litres);
            }
        }

        return appraiser.Of(plan);
    }
}
