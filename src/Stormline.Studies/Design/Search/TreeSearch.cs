using Stormline.Optimization.Progress;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Search;

/// <summary>
/// Finds first plans on an <see cref="OutageTree"/>, by changing one pole type or switch at a time. A load gains
/// nothing until its last fault is gone, so it starts from a plan that has everything, as well as from fuses alone.
/// </summary>
internal sealed class TreeSearch
{
    private const int MostSweeps = 6;
    private const int MostTollSteps = 60;
    private const double TollStep = 1.5;
    private const double MostSeconds = 30;

    private readonly OutageTree tree;
    private readonly DesignSpace space;
    private readonly Deadline deadline;
    private readonly ILookup<int, BranchEnd> switchSites;
    private readonly ILookup<int, int> lines;
    private readonly double budget;

    private TreeSearch(OutageTree tree, Deadline deadline)
    {
        (this.tree, space, this.deadline) = (tree, tree.Space, deadline);
        switchSites = space.Switches.ToLookup(end => end.Branch + 1);
        lines = Enumerable
            .Range(0, space.PoleTypes.Count)
            .Where(line => space.PoleTypes[line].Length > 1)
            .ToLookup(tree.NodeOf);
        budget = space.Request.Budget ?? double.PositiveInfinity;
    }

    /// <summary>The best plan that was found, first with generators and then without.</summary>
    public static List<Investment> Plans(DesignSpace space, OperatingRules rules, IReadOnlyList<StormTimeline> storms)
    {
        var seconds = Math.Min(MostSeconds, space.Request.Solve.TimeLimitSeconds / 4);
        using var deadline = new Deadline(seconds, CancellationToken.None);
        var tree = new OutageTree(space, rules, storms);
        var best = new TreeSearch(tree, deadline).Best();
        return [GeneratorSiting.AddTo(best, tree), best.Snapshot()];
    }

    private TreePlan Best()
    {
        var (lean, rich) = (Start(hardened: false), Start(hardened: true));
        Settle(lean);
        Settle(rich);

        var mixed = new TreePlan(tree, Crossover.Of(tree, rich, lean, switchSites));
        Settle(mixed);
        return new[] { lean, rich, mixed }.Where(plan => plan.Price <= budget).MinBy(plan => plan.Objective)
            ?? new TreePlan(tree, new([.. space.PoleTypes.Select(types => types[0])], space.Nothing.Switches, []));
    }

    // Each branch that leaves a junction has a fuse, and each line has its cheapest or its safest poles.
    private TreePlan Start(bool hardened)
    {
        var fuses = space.Nothing.Switches;
        foreach (var node in tree.Nodes.Where(node => tree.Children[tree.Parents[node]].Length > 1))
        {
            foreach (var end in switchSites[node].Where(end => !end.AtTo))
            {
                fuses[end.Index] = true;
            }
        }

        var poleTypes = space.PoleTypes.Select(
            (types, line) => types.MinBy(type => hardened ? tree.HitsOn(line, type).Count : 0)
        );
        return new TreePlan(tree, new Investment([.. poleTypes], fuses, []));
    }

    // Over the budget, a rising toll on each dollar sheds what pays least. What is left of the budget is then spent.
    private void Settle(TreePlan plan)
    {
        var toll = 1.0;
        Improve(plan, toll, double.PositiveInfinity, MostSweeps);
        for (var step = 0; step < MostTollSteps && plan.Price > budget; step++)
        {
            Improve(plan, toll *= TollStep, double.PositiveInfinity, sweeps: 1);
        }

        while (toll > 1 && plan.Price <= budget)
        {
            Improve(plan, toll = Math.Max(1, toll / TollStep / TollStep), budget, sweeps: 1);
        }
    }

    private void Improve(TreePlan plan, double toll, double mostPrice, int sweeps)
    {
        var weights = plan.TailWeights();
        var perDollar = toll / space.Request.LifetimeYears;
        for (var (sweep, changed) = (0, true); sweep < sweeps && changed; sweep++)
        {
            // The worst storms change with the plan, so their weights are averaged over the sweeps.
            weights = [.. weights.Zip(plan.TailWeights(), (old, now) => (old + now) / 2)];
            changed = false;
            foreach (var node in tree.Nodes.Reverse().Append(0).TakeWhile(_ => !deadline.Token.IsCancellationRequested))
            {
                foreach (var line in lines[node])
                {
                    changed |= ChoosePoles(plan, line, weights, perDollar, mostPrice);
                }

                foreach (var end in switchSites[node])
                {
                    var price = plan.HasSwitch(end) ? -space.SwitchPrice(end) : space.SwitchPrice(end);
                    changed |= plan.Price + price <= mostPrice && plan.TryToggle(end, weights, perDollar * price);
                }
            }
        }
    }

    private bool ChoosePoles(TreePlan plan, int line, double[] weights, double perDollar, double mostPrice)
    {
        var before = plan.PoleTypeOf(line);
        var (best, least) = (before, Cost());
        foreach (var type in space.PoleTypes[line].Where(type => type != before))
        {
            plan.SetPoleType(line, type);
            if (plan.Price <= mostPrice && Cost() is var cost && cost < least * (1 - 1e-9))
            {
                (best, least) = (type, cost);
            }
        }

        plan.SetPoleType(line, best);
        return best != before;

        double Cost() => (perDollar * plan.Price) + plan.Weighted(weights);
    }
}
