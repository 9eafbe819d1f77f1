using Stormline.Studies.Networks;

namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>What a unit can give through the lines and transformers that lead from it to the first load.</summary>
/// <param name="Kva">The least of their ratings.</param>
internal sealed record Outlet(double Kw, double Kvar, double Kva)
{
    // Of the rating. Together they stay just within it.
    private const double KwShare = 0.88;
    private const double KvarShare = 0.44;

    /// <summary>By unit.</summary>
    public static Outlet[] Of(RadialNetwork network, Unit[] units)
    {
        var loadKw = network.SumBelow(network.Loads.Select(load => (load.Node, Math.Abs(load.Kw))));
        return Array.ConvertAll(units, unit =>
        {
            var kva = double.PositiveInfinity;
            for (var node = unit.Node; node > 0 && loadKw[node] == 0; node = network.ParentOf(node))
            {
                kva = network.InLoop[node - 1] ? kva : Math.Min(kva, network.Branches[node - 1].RatingKva);
            }

            return new Outlet(Math.Min(unit.Kw, KwShare * kva), Math.Min(unit.Kvar, KvarShare * kva), kva);
        });
    }
}
