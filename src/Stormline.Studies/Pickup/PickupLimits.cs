using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Pickup;

/// <summary>The voltage limits and ratings that a pickup plan keeps.</summary>
internal static class PickupLimits
{
    /// <param name="network">With all of the feeder's loads.</param>
    /// <param name="own">The feeder file's units.</param>
    public static Limits Of(
        ThreePhaseNetwork network,
        VoltageOptions voltage,
        DeadGrid dead,
        IEnumerable<Unit> own,
        List<string> warnings
    )
    {
        var (radial, limits) = (network.Radial, PhaseLimits.Widened(network, voltage));

        // What the undamaged feeder breaks on the grid's side is no concern of this study.
        foreach (var node in Enumerable.Range(0, radial.Nodes.Length).Where(node => dead.Holds(radial.Nodes[node].Bus)))
        {
            (limits.MinPu[node], limits.MaxPu[node]) = (voltage.MinPu, voltage.MaxPu);
            foreach (var branch in radial.BranchesAt[node])
            {
                limits.RatingKva[branch] = radial.Branches[branch].RatingKva;
            }
        }

        warnings.AddRange(limits.Warnings(radial, voltage));
        NameList.Warn(
            warnings,
            "These lines lead only to units of the feeder file, and are rated below them, as by the default 400 A. "
                + "They are taken to carry the units' rating",
            WidenLeads(radial, limits, own)
        );
        return limits;
    }

    private static List<string> WidenLeads(RadialNetwork radial, Limits limits, IEnumerable<Unit> own)
    {
        var loadKw = radial.SumBelow(radial.Loads.Select(load => (load.Node, load.Kw)));
        var unitKva = radial.SumBelow(
            own.Select(unit => (unit.Node, ApparentPower.Kva(unit.Rating.Kw, unit.Rating.MostKvar())))
        );
        var widened = new List<string>();
        foreach (var (index, branch) in radial.Branches.Take(radial.TreeBranches).Index())
        {
            if (branch.Lines.Count > 0 && loadKw[branch.To] == 0 && unitKva[branch.To] > limits.RatingKva[index])
            {
                limits.RatingKva[index] = unitKva[branch.To];
                widened.Add(branch.Name);
            }
        }

        return widened;
    }
}
