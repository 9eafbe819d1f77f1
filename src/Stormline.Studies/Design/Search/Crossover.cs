using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Search;

/// <summary>
/// Takes each part of the feeder from whichever of two plans does better there. It finds the laterals that are not
/// worth hardening as a whole, though no one line of them can be spared.
/// </summary>
internal static class Crossover
{
    /// <param name="trunk">The plan that is kept from the source down to where the other takes over.</param>
    /// <param name="switchSites">By node, where a switch may be bought on the branch that feeds it.</param>
    public static Investment Of(OutageTree tree, TreePlan trunk, TreePlan other, ILookup<int, BranchEnd> switchSites)
    {
        var (space, weights) = (tree.Space, trunk.TailWeights());
        var (kept, taken) = (trunk.Snapshot(), other.Snapshot());
        var (best, otherWorks) = (new double[tree.Parents.Length], new double[tree.Parents.Length]);
        var takesOver = new bool[best.Length];
        foreach (var node in tree.Nodes.Reverse())
        {
            var top = new BranchEnd(node - 1, AtTo: false);
            otherWorks[node] += Works(taken, node);
            best[node] += Works(kept, node) + Layered((layer, shed) => trunk.Layers[layer].Out[node] * shed[node]);
            if (other.HasSwitch(top) || switchSites[node].Contains(top))
            {
                var fuse = other.HasSwitch(top) ? 0 : space.SwitchPrice(top) / space.Request.LifetimeYears;
                var cost = fuse + otherWorks[node];
                cost += cost >= best[node] ? 0 : Layered((layer, shed) =>
                    ShedBelow(other.Layers[layer], shed, node, trunk.Layers[layer].Out[tree.Parents[node]])
                );
                (takesOver[node], best[node]) = (cost < best[node], Math.Min(cost, best[node]));
            }

            best[tree.Parents[node]] += best[node];
            otherWorks[tree.Parents[node]] += otherWorks[node];
        }

        var isTaken = new bool[best.Length];
        foreach (var node in tree.Nodes.Where(node => isTaken[node] = takesOver[node] || isTaken[tree.Parents[node]]))
        {
            foreach (var line in tree.Network.Branches[node - 1].Lines)
            {
                kept.PoleTypes[line] = taken.PoleTypes[line];
            }

            foreach (var end in switchSites[node])
            {
                kept.Switches[end.Index] = taken.Switches[end.Index] || (!end.AtTo && !isTaken[tree.Parents[node]]);
            }
        }

        return kept;

        // The yearly cost of building and mending the branch that feeds a node.
        double Works(Investment plan, int node)
        {
            var lines = tree.Network.Branches[node - 1].Lines;
            var price =
                lines.Sum(line => space.HardeningPrice(line, plan.PoleTypes[line]))
                + switchSites[node].Where(end => plan.Switches[end.Index]).Sum(space.SwitchPrice);
            var hits = lines.SelectMany(line => tree.HitsOn(line, plan.PoleTypes[line]));
            return (price / space.Request.LifetimeYears) + hits.Sum(hit => weights[hit.Storm] * hit.RepairCost);
        }

        double Layered(Func<int, double[], double> cost) =>
            Enumerable
                .Range(0, trunk.Layers.Length)
                .Where(layer => weights[layer / 2] > 0)
                .Sum(layer => weights[layer / 2] * cost(layer, tree.ShedPerHour[layer / 2]));

        double ShedBelow(OutageLayer layer, double[] shedPerHour, int top, float hoursAbove)
        {
            var cost = 0.0;
            layer.Walk(top, Math.Max(hoursAbove, layer.Own[top]), (node, hours) =>
            {
                cost += hours * shedPerHour[node];
                return true;
            });
            return cost;
        }
    }
}
