using Stormline.Studies.Preparedness.Model;

namespace Stormline.Studies.Preparedness.Search;

/// <summary>What a planner tries first: all the crews or fewer, then units and fuel where they serve most.</summary>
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
        var equipped = WithUnits(rules, Offers(rules, appraiser, variables, crews.Staging), crews.Staging);
        Appraisal[] plans = [appraiser.Of(equipped), crews, appraiser.Of(rules.Unprepared)];
        var near = NearShare * Math.Max(0, plans.Min(plan => plan.Cost));
        return [.. plans.Where(plan => plan.Cost <= near).OrderBy(plan => plan.Cost).Select(plan => plan.Staging)];
    }

    // Each kind of unit is tried at every site at once, with full tanks.
    private static IEnumerable<Offer> Offers(
        StormRules rules,
        Appraiser appraiser,
        StagingVariables variables,
        Staging crews
    )
    {
        var choices = Enumerable.Range(0, rules.Units.Length).Where(variables.IsChoice);
        foreach (var kind in choices.GroupBy(unit => rules.Units[unit].Fleet))
        {
            var all = crews.Copy();
            foreach (var unit in kind)
            {
                (all.Present[unit], all.DeliveredLitres[unit]) = (true, variables.RoomLitres(rules.Units[unit]));
            }

            var tried = appraiser.Of(all);
            foreach (var unit in kind)
            {
                var needed = Math.Ceiling(tried.MostLitres[unit] - crews.Litres(rules, unit));
                var litres = Math.Clamp(needed, 0, all.DeliveredLitres[unit]);
                var cost = (kind.Key?.Cost ?? 0) + (rules.Costs.FuelDeliveredPerLitre * litres);
                yield return new Offer(unit, litres, tried.Worth[unit] - cost);
            }
        }
    }

    // Generators go first, by their gain for each litre, since a battery can use any site that is left.
    private static Staging WithUnits(StormRules rules, IEnumerable<Offer> offers, Staging crews)
    {
        var plan = crews.Copy();
        foreach (
            var offer in offers
                .Where(offer => offer.Gain > 0)
                .OrderByDescending(offer => (offer.Litres > 0, offer.Gain / Math.Max(1, offer.Litres)))
        )
        {
            var litres = Math.Min(offer.Litres, plan.LitresLeft(rules));
            if (plan.Rivals(rules, offer.Unit).Count == 0 && (litres > 0 || offer.Litres == 0))
            {
                (plan.Present[offer.Unit], plan.DeliveredLitres[offer.Unit]) = (true, litres);
            }
        }

        return plan;
    }

    /// <summary>To send a unit, or fuel to it, and what that saves beyond its cost.</summary>
    private sealed record Offer(int Unit, double Litres, double Gain);
}
