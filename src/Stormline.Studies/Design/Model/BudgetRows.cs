using Stormline.Optimization.Linear;
using Stormline.Studies.Design.Operation;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// All that the substation feeds must have been hardened within the budget. Without these rows, hardening half of each
/// line of a trunk that no plan can afford would feed half of its load.
/// </summary>
internal static class BudgetRows
{
    // Any share above 1 says the same, and a cap keeps the rows well scaled.
    private const double MostShare = 2;

    /// <summary>By branch, the least share of the budget that keeps it whole in a damage state.</summary>
    public static double[] SharesToKeep(DesignSpace space, DamageState state, double budget)
    {
        var shares = new double[space.Network.Branches.Length];
        foreach (var down in state.Outages.GroupBy(outage => outage.Line, outage => outage.PoleType))
        {
            var standing = space.PoleTypes[down.Key].Except(down);
            var price = standing.Select(type => space.HardeningPrice(down.Key, type)).DefaultIfEmpty().Min();
            if (price > 0 && space.Network.Lines[down.Key].Branch is { } branch)
            {
                shares[branch] += Math.Min(price / budget, MostShare);
            }
        }

        return shares;
    }

    /// <summary>What is fed through a site may take only the share that is left after reaching it.</summary>
    public static void Add(LinearModel model, Skeleton skeleton, SubstationSupply supply, double[] sharesToKeep)
    {
        var ofSite = skeleton.Sites.Select(site => site.Branches.Sum(branch => sharesToKeep[branch])).ToArray();
        var ofSpan = skeleton.Spans.Select(span => span.Branches.Sum(branch => sharesToKeep[branch])).ToArray();

        // A loop offers several ways to a site, so nothing inside one counts towards reaching it.
        double[] toReach = [.. ofSite];
        foreach (var (index, span) in skeleton.Spans.Index().Where(span => !span.Item.IsTie))
        {
            toReach[span.To] = toReach[span.From] + (span.InLoop ? 0 : ofSpan[index] + ofSite[span.To]);
        }

        var below = skeleton.Sites.Select(_ => new List<Spending>()).ToArray();
        foreach (var (index, span) in skeleton.Spans.Index())
        {
            below[span.From].Add(new Spending(ofSpan[index] * supply.Across(index), ofSpan[index]));
        }

        for (var site = below.Length - 1; site >= 0; site--)
        {
            var spent = Expression.Sum(below[site].Select(item => item.Share));
            var most = below[site].Sum(item => item.Most);
            var isOnlyWayIn = site == 0 || !skeleton.Spans[site - 1].InLoop;
            if (isOnlyWayIn && toReach[site] + most > 1)
            {
                spent = AsOneTerm(model, spent);
                model.Require(spent <= (1 - toReach[site]) * supply.Fed[site]);
            }

            if (site > 0)
            {
                below[skeleton.Spans[site - 1].From]
                    .Add(new Spending(spent + (ofSite[site] * supply.Fed[site]), most + ofSite[site]));
            }
        }
    }

    // Or each row would repeat the terms of all the rows below it.
    private static Expression AsOneTerm(LinearModel model, Expression sum)
    {
        if (sum.Terms.Count <= 1)
        {
            return sum;
        }

        var total = model.Continuous();
        model.Add(total >= sum);
        return total;
    }

    private sealed record Spending(Expression Share, double Most);
}
