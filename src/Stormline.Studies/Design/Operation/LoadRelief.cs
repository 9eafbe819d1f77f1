using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design.Operation;

/// <summary>
/// Sheds an island's load until it keeps its limits. It takes the worst breach first, and sheds the loads that do most
/// to mend it for each dollar.
/// </summary>
internal sealed class LoadRelief(RunningIsland island, Limits limits)
{
    private const int MostBreaches = 60;

    // Each shedding goes a little further than it must, and more so as breaches keep coming.
    private const double OvershootPerBreach = 0.002;
    private const double MarginPu = 1e-9;

    private readonly RadialNetwork network = island.Rules.Network;
    private readonly List<(int Node, int Branch)> order = island.Order;
    private double overshoot;

    /// <summary>What the generators then give. Null when not even an island with no load keeps the limits.</summary>
    public List<NodeInjection>? Shed()
    {
        var capacitorShares = new Queue<double>(island.CapacitorShares.OrderDescending());
        for (var breach = 1; breach <= MostBreaches && capacitorShares.Count > 0; breach++)
        {
            var balance = island.Balance(capacitorShares.Peek());
            if (balance.SpareKvar >= 0 && balance.Flow.IsWithin(limits))
            {
                return balance.Generation;
            }

            overshoot = 1 + (OvershootPerBreach * breach * breach);
            if (!Mend(balance))
            {
                capacitorShares.Dequeue();
            }
        }

        island.Loads.ForEach(load => island.Served[load] = 0);
        return island.WithinLimits(limits);
    }

    /// <returns>False when shedding does not help, as where the capacitors give too much.</returns>
    private bool Mend(IslandBalance balance)
    {
        if (balance.SpareKvar < 0)
        {
            return balance.Kvar > 0 && Shed(-balance.SpareKvar, _ => (0, 1));
        }

        var flow = balance.Flow;
        var (overload, worst) = (1.0, 0);
        foreach (var (place, (node, branch)) in order.Index().Skip(1))
        {
            if (!ApparentPower.Within(flow.Kw[node], flow.Kvar[node], overload * limits.RatingKva[branch]))
            {
                overload = ApparentPower.Kva(flow.Kw[node], flow.Kvar[node]) / limits.RatingKva[branch];
                worst = place;
            }
        }

        return worst > 0 ? MendRating(flow, order[worst].Node, order[worst].Branch) : MendVoltage(flow);
    }

    private bool MendRating(LinearFlow flow, int node, int branch)
    {
        var (kw, kvar) = (flow.Kw[node], flow.Kvar[node]);
        var kva = ApparentPower.Kva(kw, kvar);
        if (-kvar > Math.Abs(kw))
        {
            return false;
        }

        // What flows towards the root comes from a generator, which gives less when the loads before it are shed.
        var beyond = SumAlongPaths(step => step.Branch == branch ? 1 : 0);
        return Shed(kva - limits.RatingKva[branch], at =>
            beyond[at] > 0 == kw > 0 ? (Math.Abs(kw) / kva, Math.Max(0, Math.Sign(kw) * kvar) / kva) : (0, 0)
        );
    }

    private bool MendVoltage(LinearFlow flow)
    {
        // From the leaves up, the highest voltage that each node may have. Then, from the root, the highest it can get.
        var pu = (double[])limits.MaxPu.Clone();
        for (var place = order.Count - 1; place > 0; place--)
        {
            var (node, index) = order[place];
            var branch = network.Branches[index];
            var allowed = pu[node] + flow.DropPu(node, index) - branch.BoostTowards(node).LeastPu;
            pu[branch.Other(node)] = Math.Min(pu[branch.Other(node)], allowed);
        }

        if (order[0].Node == 0)
        {
            if (network.SourcePu > pu[0])
            {
                return false;
            }

            pu[0] = network.SourcePu;
        }

        // A regulator with taps to spare takes up whatever happens before it.
        var fedBy = new int[pu.Length];
        fedBy[order[0].Node] = -1;
        foreach (var (node, index) in order.Skip(1))
        {
            var branch = network.Branches[index];
            var reached = pu[branch.Other(node)] - flow.DropPu(node, index) + branch.BoostTowards(node).MostPu;
            fedBy[node] = reached > pu[node] + MarginPu ? -1 : index;
            pu[node] = Math.Min(pu[node], reached);
        }

        var lowest = order.MaxBy(step => limits.MinPu[step.Node] - pu[step.Node]).Node;
        var onPath = new bool[network.Branches.Length];
        for (var node = lowest; fedBy[node] >= 0; node = network.Branches[fedBy[node]].Other(node))
        {
            onPath[fedBy[node]] = true;
        }

        var perKw = SumAlongPaths(step => onPath[step.Branch] ? network.Branches[step.Branch].DropPuPerKw : 0);
        var perKvar = SumAlongPaths(step => onPath[step.Branch] ? network.Branches[step.Branch].DropPuPerKvar : 0);
        return Shed(limits.MinPu[lowest] - pu[lowest] + MarginPu, at => (perKw[at], perKvar[at]));
    }

    // By node, the sum of a value over the steps from the root to it.
    private double[] SumAlongPaths(Func<(int Node, int Branch), double> value)
    {
        var sums = new double[network.Nodes.Length];
        foreach (var step in order.Skip(1))
        {
            sums[step.Node] = sums[network.Branches[step.Branch].Other(step.Node)] + value(step);
        }

        return sums;
    }

    /// <param name="reliefAt">By node, how much of the breach each kW and kvar that is shed there mends.</param>
    private bool Shed(double breach, Func<int, (double PerKw, double PerKvar)> reliefAt)
    {
        var (rules, demand, served) = (island.Rules, island.Demand, island.Served);
        var offers = new PriorityQueue<(int Load, double Relief), double>();
        foreach (var load in island.Loads)
        {
            var (perKw, perKvar) = reliefAt(network.Loads[load].Node);
            var relief = (perKw * demand.Kw(load)) + (perKvar * demand.Kvar(load));
            if (relief > 0 && served[load] > 0)
            {
                offers.Enqueue((load, relief), rules.ShedPerKwh[load] * demand.Kw(load) / relief);
            }
        }

        var helps = offers.Count > 0 && breach > 0;
        for (var left = overshoot * breach; left > 1e-6 * breach && offers.TryDequeue(out var offer, out _);)
        {
            var share = rules.Request.Shedding == Shedding.Whole ? 1 : left / offer.Relief;
            share = Math.Min(share, served[offer.Load]);
            served[offer.Load] -= share;
            left -= share * offer.Relief;
        }

        return helps;
    }
}
