using Stormline.Optimization.Linear;
using Stormline.Studies.Design.Model;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design.Operation;

/// <summary>
/// Finds the cheapest way to run one plan's feeder under the full rules. Graph search gives it when the result keeps
/// every limit; otherwise a mixed-integer program does. Not for use across threads.
/// </summary>
internal sealed class FeederOperator(OperatingRules rules, Investment investment, CancellationToken cancellation)
{
    // A solve that ends early still gives a way to run the feeder, so the cost stays that of a real plan.
    private static readonly SolveLimits ExactLimits = new(Seconds: 20, RelativeGap: 1e-7) { Light = true };

    // Among more whole loads than this, the last trace of a gap takes far longer to prove than the answer to find.
    private const int MostProvenWholeLoads = 20;
    private const double ManyWholeLoadsGap = 1e-3;

    // Of the load level. With load lost, the capacitors must give less or the voltage rises.
    private static readonly double[] CapacitorShares = [1, 0.95, 0.85, 0.7, 0.5, 0.25, 0];

    private readonly RadialNetwork network = rules.Network;
    private readonly Zones zones = new(rules.Network, investment.Switches);
    private readonly GeneratorSite[] generators = rules.GeneratorsOf(investment);
    private readonly MeritOrder merit = new(rules);

    public IReadOnlyList<Outage> OutagesIn(DamageState state) => [.. state.Outages.Where(Strikes)];

    public bool Strikes(Outage outage) => investment.PoleTypes[outage.Line] == outage.PoleType;

    /// <summary>The cost in dollars of shed load and generation, over all the steps of a state.</summary>
    public double Cost(StormTimeline storm, DamageState state) =>
        state.Levels.Sum(level =>
            level.Hours * rules.CostOf(Run(storm, state, level.Level), storm.DemandAt(level.Level)).Total
        );

    public Dispatch Run(StormTimeline storm, DamageState state, double level)
    {
        cancellation.ThrowIfCancellationRequested();
        var damaged = OutagesIn(state).Select(outage => network.Lines[outage.Line].Branch).OfType<int>().ToArray();
        if (damaged.Length == 0)
        {
            return Dispatch.Normal(network);
        }

        var demand = storm.DemandAt(level);
        merit.Run(zones, damaged, generators, demand);
        if (merit.RanShort && rules.Request.Shedding == Shedding.Whole)
        {
            merit.ServeWhole(zones, demand);
        }

        var mayBeBeaten = merit.RanShort && merit.Islands.Contested;
        return (mayBeBeaten ? null : WithinLimits(demand, storm.Limits)) ?? SolveExactly(damaged, demand, storm.Limits);
    }

    // Tries a few settings of the capacitors in each island. Null when none keeps the limits.
    private Dispatch? WithinLimits(Demand demand, Limits limits)
    {
        var islands = merit.Islands;
        var generation = new List<NodeInjection>();
        var roots = islands.Roots.Where(root => islands.Of(zones.OfNode[root]) != Islands.Dark).ToList();
        var dispatch = new Dispatch(roots, Conducting(), [.. merit.Served], generation);
        foreach (var root in roots)
        {
            var order = dispatch.Walk(network, root);
            var output = CapacitorShares
                .Select(share => share * Math.Min(demand.Level, 1))
                .Append(1)
                .Distinct()
                .Select(capacitorShare => Balance(order, demand, capacitorShare, limits))
                .FirstOrDefault(injections => injections is not null);
            if (output is null)
            {
                return null;
            }

            generation.AddRange(output);
        }

        return dispatch;
    }

    private bool[] Conducting()
    {
        var closed = merit.Islands.Closed.Select(end => end.Index).ToHashSet();
        return
        [
            .. network.Branches.Select(
                (_, branch) =>
                    merit.Islands.Of(zones.OfBranch[branch]) != Islands.Dark
                    && Joins(new BranchEnd(branch, AtTo: false))
                    && Joins(new BranchEnd(branch, AtTo: true))
            ),
        ];

        bool Joins(BranchEnd end) =>
            closed.Contains(end.Index) || !(network.HasSwitch(end) || investment.Switches[end.Index]);
    }

    // An island's generators share its load by their ratings. Beside the substation they stay off.
    private List<NodeInjection>? Balance(
        List<(int Node, int Branch)> order,
        Demand demand,
        double capacitorShare,
        Limits limits
    )
    {
        var root = order[0].Node;
        var island = merit.Islands.Of(zones.OfNode[root]);
        var (kw, kvar) = (new double[network.Nodes.Length], new double[network.Nodes.Length]);
        foreach (var (node, _) in order)
        {
            kvar[node] = -capacitorShare * network.Nodes[node].CapacitorKvar;
        }

        for (var load = 0; load < network.Loads.Length; load++)
        {
            var node = network.Loads[load].Node;
            if (merit.Islands.Of(zones.OfNode[node]) == island)
            {
                kw[node] += merit.Served[load] * demand.Kw(load);
                kvar[node] += merit.Served[load] * demand.Kvar(load);
            }
        }

        var running = generators
            .Where(site => root != 0 && merit.Islands.Of(zones.OfNode[site.Node]) == island)
            .ToList();
        var (totalKw, totalKvar) = (kw.Sum(), kvar.Sum());
        var (ratedKw, ratedKvar) = (running.Sum(site => site.Kw), running.Sum(site => site.Kvar));
        if (root != 0 && Math.Abs(totalKvar) > ratedKvar)
        {
            return null;
        }

        var output = running.ConvertAll(site => new NodeInjection(
            site.Node,
            totalKw * site.Kw / ratedKw,
            ratedKvar == 0 ? 0 : totalKvar * site.Kvar / ratedKvar
        ));
        foreach (var injection in output)
        {
            kw[injection.Node] -= injection.Kw;
            kvar[injection.Node] -= injection.Kvar;
        }

        return new LinearFlow(network, order, kw, kvar).IsWithin(limits) ? output : null;
    }

    private Dispatch SolveExactly(int[] damaged, Demand demand, Limits limits)
    {
        var model = new LinearModel();
        var feeder = new FeederTerms(
            end => network.HasSwitch(end) || investment.Switches[end.Index] ? 1 : 0,
            damaged.ToLookup(branch => branch, _ => (Expression)1),
            [.. generators.Select(site => (site, (Expression)1))],
            generators.Sum(site => site.Kw)
        );
        var rows = new FullRules(model, rules, feeder, demand, limits);
        model.Objective = rows.HourlyCost;
        var isHard = rules.Request.Shedding == Shedding.Whole && network.Loads.Length > MostProvenWholeLoads;
        var solution = ModelSolver.Solve(
            model,
            isHard ? ExactLimits with { RelativeGap = ManyWholeLoadsGap } : ExactLimits,
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        return solution.Values is null
            ? new Dispatch([], new bool[network.Branches.Length], new double[network.Loads.Length], [])
            : rows.DispatchOf(solution);
    }
}
