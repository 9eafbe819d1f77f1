using System.Numerics;
using Stormline.Optimization.Linear;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Pickup.Model;

/// <summary>
/// One phase of a branch with only loads beyond it, such as a service transformer, whose rating their cold load could
/// pass. Its flow follows from the order alone, so it can be kept without the network.
/// </summary>
/// <param name="LoadKva">By load, what it takes on this phase.</param>
internal sealed record Spur(IReadOnlyDictionary<int, Complex> LoadKva, double RatingKva)
{
    public static List<Spur> Of(PickupCase study, Area area)
    {
        var (radial, network) = (study.Radial, study.Network);
        var (branches, nodes) = (area.Branches.ToHashSet(), area.Nodes.ToHashSet());
        var sources = area
            .Units.Select(unit => study.Units[unit].Node)
            .Concat(network.Capacitors.Select(bank => bank.Node).Where(nodes.Contains))
            .Concat(study.Layout.Borders.Select(border => border.Node));
        var sourcesBelow = radial.SumBelow(sources.Select(node => (node, 1.0)));

        // Tree branch i feeds node i + 1.
        var loadsBelow = area.Loads.SelectMany(load => NodesAbove(load).Select(node => (Branch: node - 1, load)));
        return
        [
            .. from below in loadsBelow.GroupBy(each => each.Branch, each => each.load)
            from phase in network.PhasesOn(below.Key)
            let ratingKva = study.Limits.RatingKva[below.Key] / network.PhasesOn(below.Key).Length
            let spur = new Spur(below.ToDictionary(load => load, load => network.LoadKva[load][phase]), ratingKva)
            where !spur.Carries(_ => 1 + study.ColdShare)
            select spur,
        ];

        IEnumerable<int> NodesAbove(int load)
        {
            for (var node = radial.Loads[load].Node; branches.Contains(node - 1) && sourcesBelow[node] == 0;)
            {
                yield return node;
                node = radial.ParentOf(node);
            }
        }
    }

    /// <param name="level">Of a load.</param>
    public bool Carries(Func<int, double> level)
    {
        var kva = LoadKva.Aggregate(Complex.Zero, (sum, load) => sum + (level(load.Key) * load.Value));
        return ApparentPower.Within(kva.Real, kva.Imaginary, RatingKva);
    }

    public IEnumerable<Row> Rows(Func<int, Expression> level) =>
        ApparentPower.Facets.Select(facet =>
            Expression
                .Sum(
                    LoadKva.Select(load =>
                        ((facet.Kw * load.Value.Real) + (facet.Kvar * load.Value.Imaginary)) * level(load.Key)
                    )
                )
                .Between(-RatingKva, RatingKva)
        );
}
