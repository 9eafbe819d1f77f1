using Stormline.Optimization.Linear;
using Stormline.Optimization.Progress;
using Stormline.Studies.Design.Model;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design.Operation;

/// <summary>
/// Finds how to run one plan's feeder under the full rules. Graph search gives the cheapest way when the result keeps
/// every limit. Otherwise a mixed-integer program does, or on a large feeder, shedding by rule gives a good one.
/// Not for use across threads.
/// </summary>
internal sealed class FeederOperator(OperatingRules rules, Investment investment, CancellationToken cancellation)
{
    // Beyond this, one program takes seconds, and a study needs thousands.
    private const int MostExactNodes = 200;

    // Among more whole loads than this, the last trace of a gap takes far longer to prove than the answer to find.
    private const int MostProvenWholeLoads = 20;
    private const double ManyWholeLoadsGap = 1e-3;

    private readonly RadialNetwork network = rules.Network;
    private readonly Zones zones = new(rules.Network, investment.Switches);
    private readonly GeneratorSite[] generators = rules.GeneratorsOf(investment);
    private readonly MeritOrder merit = new(rules);
    private readonly MeritOrder meritWithoutTies = new(rules, usesTies: false);

    /// <summary>The time for one program.</summary>
    public double ExactSeconds { get; init; } = Math.Clamp(rules.Request.Solve.TimeLimitSeconds / 30, 0.5, 20);

    public bool Strikes(Outage outage) => investment.PoleTypes[outage.Line] == outage.PoleType;

    /// <summary>The cost in dollars of shed load and generation, over all the steps of a state.</summary>
    public double Cost(StormTimeline storm, DamageState state) =>
        state.Levels.Sum(level =>
            level.Hours * rules.CostOf(Run(storm, state, level.Level), storm.DemandAt(level.Level)).Total
        );

    public Dispatch Run(StormTimeline storm, DamageState state, double level)
    {
        cancellation.ThrowIfCancellationRequested();
        var (damaged, demand, limits) = (Damaged(state), storm.DemandAt(level), storm.Limits);
        if (damaged.Length == 0)
        {
            return Dispatch.Normal(network);
        }

        if (network.Nodes.Length > MostExactNodes)
        {
            return ByRule(damaged, demand, limits);
        }

        var quick = Search(merit, damaged, demand, limits, sheds: false);
        var mayBeBeaten = merit.RanShort && merit.Islands.Contested;
        return (mayBeBeaten ? null : quick) ?? SolveExactly(damaged, demand, limits);
    }

    /// <summary>As on a large feeder, whatever this one's size.</summary>
    public Dispatch RunByRule(StormTimeline storm, DamageState state, double level) =>
        ByRule(Damaged(state), storm.DemandAt(level), storm.Limits);

    private int[] Damaged(DamageState state) =>
        [.. state.Outages.Where(Strikes).Select(outage => network.Lines[outage.Line].Branch).OfType<int>()];

    // A tie can cost more load than it brings back, so the feeder is tried without ties too.
    private Dispatch ByRule(int[] damaged, Demand demand, Limits limits)
    {
        var tied = Search(merit, damaged, demand, limits, sheds: true)!;
        var closesTies = tied.Conducts.AsSpan(network.TreeBranches).Contains(true);
        return tied.Served.SequenceEqual(merit.Served) || (!closesTies && tied.Roots.Contains(0))
            ? tied
            : Cheaper(tied, Search(meritWithoutTies, damaged, demand, limits, sheds: true)!, demand);
    }

    private Dispatch Cheaper(Dispatch one, Dispatch other, Demand demand) =>
        rules.CostOf(one, demand).Total <= rules.CostOf(other, demand).Total ? one : other;

    /// <param name="sheds">Whether to shed load where a limit is broken. If not, the result is then null.</param>
    private Dispatch? Search(MeritOrder order, int[] damaged, Demand demand, Limits limits, bool sheds)
    {
        order.Run(zones, damaged, generators, demand);
        if (order.RanShort && rules.Request.Shedding == Shedding.Whole)
        {
            order.ServeWhole(zones, demand);
        }

        var islands = order.Islands;
        var (roots, generation) = (new List<int>(), new List<NodeInjection>());
        var dispatch = new Dispatch(roots, Conducting(islands), [.. order.Served], generation);
        foreach (var root in islands.Roots.Where(root => IslandOf(root) != Islands.Dark))
        {
            // Beside the substation the generators stay off.
            var running = Array.FindAll(generators, site => root != 0 && IslandOf(site.Node) == IslandOf(root));
            var island = new RunningIsland(rules, dispatch.Walk(network, root), running, demand, dispatch.Served);
            if ((island.WithinLimits(limits) ?? (sheds ? new LoadRelief(island, limits).Shed() : null)) is { } output)
            {
                roots.Add(root);
                generation.AddRange(output);
            }
            else if (sheds)
            {
                island.Loads.ForEach(load => dispatch.Served[load] = 0);
                island.Order.Skip(1).ToList().ForEach(step => dispatch.Conducts[step.Branch] = false);
            }
            else
            {
                return null;
            }
        }

        return dispatch;

        int IslandOf(int node) => islands.Of(zones.OfNode[node]);
    }

    private bool[] Conducting(Islands islands)
    {
        var isClosed = new bool[investment.Switches.Length];
        foreach (var end in islands.Closed)
        {
            isClosed[end.Index] = true;
        }

        var conducts = new bool[network.Branches.Length];
        for (var branch = 0; branch < conducts.Length; branch++)
        {
            conducts[branch] =
                islands.Of(zones.OfBranch[branch]) != Islands.Dark
                && Joins(new BranchEnd(branch, AtTo: false))
                && Joins(new BranchEnd(branch, AtTo: true));
        }

        return conducts;

        bool Joins(BranchEnd end) => isClosed[end.Index] || !(network.HasSwitch(end) || investment.Switches[end.Index]);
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
            new SolveLimits(ExactSeconds, isHard ? ManyWholeLoadsGap : 1e-7) { Light = true },
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        if (solution.Status == SolveStatus.Optimal)
        {
            return rows.DispatchOf(solution);
        }

        // A solve that ends early must not price the state as a blackout.
        if (solution.Status == SolveStatus.Stopped)
        {
            Mishaps.NoteTimedOutScore();
        }

        var byRule = ByRule(damaged, demand, limits);
        return solution.Values is null ? byRule : Cheaper(rows.DispatchOf(solution), byRule, demand);
    }
}
