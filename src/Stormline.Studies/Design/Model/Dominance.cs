using Stormline.Optimization;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// Drops each choice for which another is as good in every plan, so the optimum stays. Hardening often pays for
/// itself in repairs alone, and then most of a storm's damage states vanish with the weak poles.
/// </summary>
internal static class Dominance
{
    public static DesignSpace Reduce(DesignSpace space, OperatingRules rules, IReadOnlyList<StormTimeline> storms)
    {
        var outages = storms
            .SelectMany((storm, scenario) => storm.Outages.Select(outage => (Scenario: scenario, Outage: outage)))
            .ToLookup(found => (found.Outage.Line, found.Outage.PoleType));
        var probabilities = storms.Select(storm => storm.Scenario.Probability).ToList();
        var poleTypes = space
            .PoleTypes.Select(
                (types, line) =>
                    UsefulTypes(
                        space,
                        line,
                        types.ToDictionary(
                            type => type,
                            type => outages[(line, type)].ToDictionary(found => found.Scenario, found => found.Outage)
                        ),
                        probabilities
                    )
            )
            .ToList();

        var fails = space
            .Network.Branches.Select(branch =>
                branch.Lines.Any(line => poleTypes[line].Any(type => outages.Contains((line, type))))
            )
            .ToList();
        var generatorNodes = space.Request.Generator.MaxCount > 0 ? space.GeneratorNodes : [];
        var sources = generatorNodes.Concat(rules.ExistingGenerators.Select(site => site.Node));
        return space with
        {
            PoleTypes = poleTypes,
            GeneratorNodes = generatorNodes,
            Switches = UsefulSwitches(space, fails, sources),
        };
    }

    // Cheapest first, and the existing type first among equals.
    private static int[] UsefulTypes(
        DesignSpace space,
        int line,
        Dictionary<int, Dictionary<int, Outage>> outagesByType,
        List<double> probabilities
    )
    {
        var request = space.Request;
        var useful = outagesByType
            .Keys.OrderBy(type => space.HardeningPrice(line, type))
            .ThenBy(type => type != space.ExistingTypes[line])
            .ToList();
        foreach (var type in useful.AsEnumerable().Reverse().ToList())
        {
            if (useful.Exists(other => other != type && Beats(other, type)))
            {
                useful.Remove(type);
            }
        }

        return [.. useful];

        bool Beats(int better, int worse)
        {
            var (mine, theirs) = (outagesByType[better], outagesByType[worse]);
            var extraPrice = space.HardeningPrice(line, better) - space.HardeningPrice(line, worse);
            if (
                (extraPrice > 0 && request.Budget is not null)
                || !mine.All(found => IsInside(found.Value, theirs.GetValueOrDefault(found.Key)))
            )
            {
                return false;
            }

            // CVaR is subadditive, so this is the most that the change in repairs can add to any plan's cost.
            var extraPoles = probabilities.Select(
                (_, scenario) =>
                    (double)(mine.GetValueOrDefault(scenario)?.PolesDown ?? 0)
                    - (theirs.GetValueOrDefault(scenario)?.PolesDown ?? 0)
            );
            var extraRepairs =
                request.StormsPerYear
                * request.Costs.PoleRepair
                * Risk.Cvar([.. extraPoles], probabilities, request.Risk.Alpha);
            return (extraPrice / request.LifetimeYears) + extraRepairs <= 0;
        }
    }

    private static bool IsInside(Outage inner, Outage? outer) =>
        outer is not null && outer.FirstStep <= inner.FirstStep && inner.EndStep <= outer.EndStep;

    private static List<BranchEnd> UsefulSwitches(DesignSpace space, List<bool> fails, IEnumerable<int> sources)
    {
        var network = space.Network;
        var oneWay = network.OneWay(sources);
        var faultsBelow = network.SumBelow(
            network.Branches.Take(network.TreeBranches).Select((branch, index) => (branch.To, fails[index] ? 1.0 : 0))
        );
        var offered = space.Switches.ToHashSet();
        return [.. space.Switches.Where(IsUseful)];

        bool IsUseful(BranchEnd end)
        {
            var branch = network.Branches[end.Branch];
            var nothingToIsolate = oneWay[end.Branch] && faultsBelow[branch.To] == 0;

            // On a line that never fails both ends do the same. On a dead end the upper one does all that the lower
            // does.
            var upperEndDoesIt =
                end.AtTo
                && (oneWay[end.Branch] || !fails[end.Branch])
                && (branch.SwitchAtFrom || offered.Contains(end with { AtTo = false }));
            return !(
                network.HasSwitch(end) || nothingToIsolate || upperEndDoesIt || (branch.HasSwitch && !fails[end.Branch])
            );
        }
    }
}
