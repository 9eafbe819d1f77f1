using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design;

/// <summary>
/// Finds the lines, line ends and buses that a request names, and adds an error for each that cannot be used.
/// </summary>
internal sealed class PlanNames(Feeder feeder, RadialNetwork network, InputErrors errors)
{
    private readonly FeederNames names = new(feeder, network, errors);

    public DesignSpace Space(DesignRequest request, IReadOnlyList<int> existingTypes)
    {
        var candidates = request.Candidates;
        var types = Each(candidates.PoleTypes, "$.candidates.poleTypes", (name, place) =>
            PoleType.IndexOf(name, place, errors)
        ) ?? [.. Enumerable.Range(0, PoleType.All.Count)];
        var hardenable = Each(candidates.Lines, "$.candidates.lines", LineOnPoles)?.ToHashSet();
        return new DesignSpace(
            request,
            network,
            existingTypes,
            [
                .. network.Lines.Select(
                    (line, index) =>
                        line.Poles > 0 && hardenable?.Contains(index) != false
                            ? types.Prepend(existingTypes[index]).Distinct().ToArray()
                            : [existingTypes[index]]
                ),
            ],
            Each(candidates.Switches, "$.candidates.switches", names.End) ?? [.. network.PrimaryLineEnds],
            Each(candidates.GeneratorBuses, "$.candidates.generatorBuses", GeneratorNode)
                ??
                [
                    .. Enumerable
                        .Range(0, network.Nodes.Length)
                        .Where(node => network.Nodes[node].Phases == Phases.All),
                ]
        );
    }

    public Investment Investment(DesignPlan plan, IReadOnlyList<int> existingTypes)
    {
        var investment = Design.Investment.Nothing(network, existingTypes);
        Each(plan.Hardening, "$.plan.hardening", mustDiffer: true, find: (hardening, place) =>
        {
            var (line, type) = (
                LineOnPoles(hardening.Line, $"{place}.line"),
                PoleType.IndexOf(hardening.PoleType, $"{place}.poleType", errors)
            );
            if (line is { } index)
            {
                investment.PoleTypes[index] = type ?? existingTypes[index];
            }

            return line;
        });
        foreach (var end in Each(plan.Switches, "$.plan.switches", names.End, mustDiffer: true) ?? [])
        {
            investment.Switches[end.Index] = true;
        }

        var generators = Each(
            plan.Generators,
            "$.plan.generators",
            (site, place) => GeneratorNode(site.Bus, $"{place}.bus"),
            mustDiffer: true
        );
        return investment with { Generators = [.. generators ?? []] };
    }

    public int? NodeOf(string bus) => names.NodeOf(bus);

    // Null when the list was left out.
    private List<TFound>? Each<TItem, TFound>(
        IReadOnlyList<TItem>? items,
        string path,
        Func<TItem, string, TFound?> find,
        bool mustDiffer = false
    )
        where TFound : struct
    {
        var all = new List<TFound>();
        var seen = new HashSet<TFound>();
        foreach (var (index, item) in (items ?? []).Index())
        {
            if (find(item, $"{path}[{index}]") is not { } found)
            {
                continue;
            }

            if (seen.Add(found))
            {
                all.Add(found);
            }
            else if (mustDiffer)
            {
                errors.Add($"{path}[{index}]", "An earlier entry names the same place.");
            }
        }

        return items is null ? null : all;
    }

    private int? LineOnPoles(string name, string place) =>
        names.Line(name, place) switch
        {
            { } line when !network.Lines[line].IsOverhead => Refuse<int>(
                place,
                $"The line '{name}' has no poles to harden."
            ),
            var line => line,
        };

    private int? GeneratorNode(string bus, string place) =>
        names.Node(bus, place) switch
        {
            { } node when network.Nodes[node].Phases != Phases.All => Refuse<int>(
                place,
                $"A generator needs three phases, and the bus '{bus}' has fewer."
            ),
            var node => node,
        };

    private T? Refuse<T>(string place, string message)
        where T : struct
    {
        errors.Add(place, message);
        return null;
    }
}
