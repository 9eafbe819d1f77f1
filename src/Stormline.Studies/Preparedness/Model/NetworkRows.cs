using Stormline.Optimization.Linear;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>Puts one step's switching and dispatch on the three-phase network (4.38)-(4.47).</summary>
internal static class NetworkRows
{
    public static ThreePhaseRows Add(
        LinearModel model,
        Outage outage,
        int step,
        Supply supply,
        DispatchRows dispatch,
        bool lazyRatings
    )
    {
        var rules = outage.Rules;
        var shares = Array.ConvertAll(rules.Network.Loads, _ => Expression.Zero);
        foreach (var block in dispatch.Loads[step])
        {
            Array.ForEach(block.Loads, load => shares[load] = outage.LevelOf(load, step) * block.Grid);
        }

        // The source of an island is an injection like the others, and as its root only evens out the phases.
        var formed = rules
            .Units.Index()
            .Where(unit => !supply.Forms[unit.Index].Is(0))
            .GroupBy(unit => unit.Item.Node, unit => supply.Forms[unit.Index])
            .ToDictionary(node => node.Key, Expression.Sum);
        var atSource = supply.Fed[0] + formed.GetValueOrDefault(0, 0);
        List<RootTerm> roots =
        [
            .. formed.Where(node => node.Key != 0).Select(node => new RootTerm(node.Key, node.Value)),
        ];
        var terms = new StepTerms(
            [.. rules.Network.Branches.Select((_, branch) => Conducts(model, rules.Zones, supply, branch))],
            atSource.Is(0) ? roots : [new RootTerm(0, atSource, rules.Network.SourcePu), .. roots],
            shares
        )
        {
            Injections =
            [
                .. rules.Units.Zip(dispatch.Units, (unit, rows) =>
                    new InjectionTerm(unit.Node, rows.Steps[step].ToGrid.Kw, rows.Steps[step].ToGrid.Kvar, unit.Phases)
                ),
            ],
            CapacitorShares =
            [
                .. rules.Phases.Capacitors.Select(capacitor =>
                    UpTo(model, supply.Fed[rules.Zones.OfNode[capacitor.Node]])
                ),
            ],
        };
        var network = new ThreePhaseRows(model, rules.Phases, outage.Limits, terms, lazyRatings);
        var mostKva =
            rules
                .Network.Loads.Select((load, index) => outage.LevelOf(index, step) * (load.Kw + Math.Abs(load.Kvar)))
                .Sum()
            + rules.Units.Sum(unit => unit.Kw + unit.Kvar)
            + rules.Network.Nodes.Sum(node => node.CapacitorKvar);
        foreach (var node in terms.Roots.Select(root => root.Node))
        {
            var (kw, kvar) = network.Supply(node);
            var most = node == 0 ? mostKva * supply.Fed[0] : 0;
            model.RequireWithin(kw, most);
            model.RequireWithin(kvar, most);
        }

        return network;
    }

    private static Expression Conducts(LinearModel model, ZoneGraph zones, Supply supply, int branch)
    {
        var switches = new[] { new BranchEnd(branch, AtTo: false), new BranchEnd(branch, AtTo: true) }
            .Where(zones.Network.HasSwitch)
            .Select(end => zones.LinkAt.TryGetValue(end, out var link) ? supply.Conducts[link] : 0)
            .ToList();
        if (switches is not [var one, var other])
        {
            return switches.FirstOrDefault() ?? supply.Live(zones.OfBranch[branch]);
        }

        if (one.IsConstant || other.IsConstant)
        {
            return one.IsConstant ? one.Constant * other : other.Constant * one;
        }

        var both = UpTo(model, one);
        model.Add(both <= other);
        model.Add(both >= one + other - 1);
        return both;
    }

    private static Expression UpTo(LinearModel model, Expression most)
    {
        var share = most.Is(0) ? 0 : model.Share();
        model.Require(share <= most);
        return share;
    }
}
