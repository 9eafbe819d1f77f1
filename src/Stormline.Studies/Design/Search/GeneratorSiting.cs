using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Search;

/// <summary>Adds generators to a plan where, behind a switch, they would carry the most load through outages.</summary>
internal static class GeneratorSiting
{
    public static Investment AddTo(TreePlan plan, OutageTree tree)
    {
        var (space, request) = (tree.Space, tree.Space.Request);
        var (investment, price, weights) = (plan.Snapshot(), plan.Price, plan.TailWeights());
        var switchSites = space.Switches.ToLookup(end => end.Branch + 1);
        var offers = space.GeneratorNodes.Where(node => node > 0).SelectMany(Offers).Where(offer => offer.Gain > 0);

        // Two on one path would count the same load twice.
        var chosen = new List<int>();
        foreach (var offer in offers.OrderByDescending(offer => offer.Gain))
        {
            if (
                chosen.Count < request.Generator.MaxCount
                && !(price + offer.Price > request.Budget)
                && !chosen.Exists(node => IsAbove(Math.Min(node, offer.Node), Math.Max(node, offer.Node)))
            )
            {
                chosen.Add(offer.Node);
                price += offer.Price;
                investment.Switches[offer.Switch.Index] |= !plan.HasSwitch(offer.Switch);
            }
        }

        return investment with { Generators = [.. chosen] };

        IEnumerable<Offer> Offers(int node) =>
            from end in new BranchEnd[] { new(node - 1, AtTo: false), new(node - 1, AtTo: true) }
            where plan.HasSwitch(end) || switchSites[node].Contains(end)
            let cost = space.GeneratorPrice + (plan.HasSwitch(end) ? 0 : space.SwitchPrice(end))
            let saved = plan.Layers.Select((layer, index) => weights[index / 2] * Saved(layer, index / 2, end)).Sum()
            select new Offer(node, end, cost, saved - (cost / request.LifetimeYears));

        // The nearest loads are carried for as long as their only fault lies above the switch.
        double Saved(OutageLayer layer, int storm, BranchEnd end)
        {
            var (top, spareKw, saved) = (end.Branch + 1, request.Generator.Kw, 0.0);
            var hoursAbove = layer.Out[top];
            layer.Walk(top, end.AtTo ? 0 : layer.Own[top], (node, hours) =>
            {
                if (hours < hoursAbove && tree.Kw[storm][node] is > 0 and var kw)
                {
                    var perKwh = (tree.ShedPerHour[storm][node] / kw) - tree.Rules.GenerationPerKwh;
                    var madeKw = perKwh > 0 ? Math.Min(kw, spareKw) : 0;
                    (saved, spareKw) = (saved + ((hoursAbove - hours) * perKwh * madeKw), spareKw - madeKw);
                }

                return hours < hoursAbove && spareKw > 0;
            });
            return saved;
        }

        bool IsAbove(int upper, int lower)
        {
            while (lower > upper)
            {
                lower = tree.Parents[lower];
            }

            return lower == upper;
        }
    }

    /// <param name="Gain">In dollars a year, after its own cost.</param>
    private sealed record Offer(int Node, BranchEnd Switch, double Price, double Gain);
}
