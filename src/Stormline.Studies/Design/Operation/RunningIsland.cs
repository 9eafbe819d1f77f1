using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Operation;

/// <summary>One live island at one moment. Its generators share its load by their ratings.</summary>
/// <param name="order">From <see cref="Dispatch.Walk"/>.</param>
/// <param name="served">By load of the whole feeder, the share that is served.</param>
internal sealed class RunningIsland(
    OperatingRules rules,
    List<(int Node, int Branch)> order,
    GeneratorSite[] running,
    Demand demand,
    double[] served
)
{
    // Of the load level. With load lost, the capacitors must give less or the voltage rises.
    private static readonly double[] Shares = [1, 0.95, 0.85, 0.7, 0.5, 0.25, 0];

    public OperatingRules Rules => rules;

    public List<(int Node, int Branch)> Order => order;

    public Demand Demand => demand;

    public double[] Served => served;

    public List<int> Loads { get; } = LoadsOn(rules, order);

    /// <summary>The settings of the capacitors that are tried, as shares of their ratings.</summary>
    public IEnumerable<double> CapacitorShares =>
        order.Exists(step => rules.Network.Nodes[step.Node].CapacitorKvar > 0)
            ? Shares.Select(share => share * Math.Min(demand.Level, 1)).Append(1).Distinct()
            : [0];

    /// <summary>What the generators give. Null when no setting of the capacitors keeps the limits.</summary>
    public List<NodeInjection>? WithinLimits(Limits limits) =>
        CapacitorShares
            .Select(Balance)
            .FirstOrDefault(balance => balance.SpareKvar >= 0 && balance.Flow.IsWithin(limits))
            ?.Generation;

    public IslandBalance Balance(double capacitorShare)
    {
        var network = rules.Network;
        var (kw, kvar) = (new double[network.Nodes.Length], new double[network.Nodes.Length]);
        var (totalKw, totalKvar) = (0.0, 0.0);
        foreach (var (node, _) in order)
        {
            kvar[node] = -capacitorShare * network.Nodes[node].CapacitorKvar;
            foreach (var load in rules.LoadsAt[node])
            {
                kw[node] += served[load] * demand.Kw(load);
                kvar[node] += served[load] * demand.Kvar(load);
            }

            (totalKw, totalKvar) = (totalKw + kw[node], totalKvar + kvar[node]);
        }

        var (ratedKw, ratedKvar) = (running.Sum(site => site.Kw), running.Sum(site => site.Kvar));
        var generation = running
            .Select(site => new NodeInjection(
                site.Node,
                totalKw * site.Kw / ratedKw,
                ratedKvar == 0 ? 0 : totalKvar * site.Kvar / ratedKvar
            ))
            .ToList();
        foreach (var injection in generation)
        {
            kw[injection.Node] -= injection.Kw;
            kvar[injection.Node] -= injection.Kvar;
        }

        var spareKvar = order[0].Node == 0 ? double.PositiveInfinity : ratedKvar - Math.Abs(totalKvar);
        return new IslandBalance(new LinearFlow(network, order, kw, kvar), generation, totalKvar, spareKvar);
    }

    private static List<int> LoadsOn(OperatingRules rules, List<(int Node, int Branch)> order)
    {
        var loads = new List<int>();
        foreach (var (node, _) in order)
        {
            loads.AddRange(rules.LoadsAt[node]);
        }

        return loads;
    }
}

/// <param name="Kvar">What the island draws in all.</param>
/// <param name="SpareKvar">Below 0 when its generators cannot give or take that.</param>
internal sealed record IslandBalance(LinearFlow Flow, List<NodeInjection> Generation, double Kvar, double SpareKvar);
