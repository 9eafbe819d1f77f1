using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Request;

namespace Stormline.Studies.Impact;

/// <summary>A feeder with what a design and the request add to it.</summary>
/// <param name="PoleTypes">By line.</param>
/// <param name="AddedSwitches">By <see cref="BranchEnd.Index"/>.</param>
internal sealed record BuiltFeeder(RadialNetwork Network, int[] PoleTypes, bool[] AddedSwitches, Supply Supply)
{
    public static BuiltFeeder Of(
        Feeder feeder,
        RadialNetwork network,
        IReadOnlyList<int> existingTypes,
        BuiltDesign design,
        IReadOnlyList<NewSwitch> switches,
        InputErrors errors
    )
    {
        var names = new FeederNames(feeder, network, errors);
        var added = new bool[2 * network.Branches.Length];
        foreach (var end in design.SwitchesWith(switches, names))
        {
            added[end.Index] = true;
        }

        // As in a design: an outage may come by night and last for days, so only generators count.
        var generators = feeder
            .Generators.Where(generator => generator.Phases == Phases.All)
            .Select(generator => (Node: names.NodeOf(generator.Bus), Kw: generator.RatedKw))
            .Concat(
                design.Plan.Generators.Select(
                    (site, index) =>
                        (Node: names.Node(site.Bus, $"{design.Place}.generators[{index}].bus"), design.Generator.Kw)
                )
            )
            .Where(site => site is { Node: not null, Kw: > 0 })
            .Select(site => new GeneratorSite(site.Node.GetValueOrDefault(), site.Kw, Kvar: 0));
        var supply = new Supply(network, added, generators);
        return new BuiltFeeder(network, design.PoleTypes(existingTypes, names, errors), added, supply);
    }
}
