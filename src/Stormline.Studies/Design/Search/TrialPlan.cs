using System.Runtime.InteropServices;
using Stormline.Optimization;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Search;

/// <summary>
/// A plan that local search changes in place, priced by graph search. Only what a change touches is priced again.
/// </summary>
internal sealed class TrialPlan
{
    private readonly DesignSpace space;
    private readonly OperatingRules rules;
    private readonly MeritOrder merit;
    private readonly double[] probabilities;
    private readonly TrialState[] states;
    private readonly ILookup<int, TrialState> statesOfLine;
    private readonly ILookup<(int Line, int Type), (int Scenario, int Poles)> polesDown;
    private readonly int[] poleTypes;
    private readonly bool[] switches;
    private readonly List<GeneratorSite> generators;
    private readonly double[] scenarioCosts;
    private readonly HashSet<TrialState> stale = [];
    private readonly Stack<Action> undo = new();
    private readonly List<(TrialState State, double Cost)> repriced = [];
    private Zones zones;
    private bool zonesStale;
    private bool allStale = true;

    public TrialPlan(
        DesignSpace space,
        OperatingRules rules,
        IReadOnlyList<StormTimeline> storms,
        IReadOnlyList<List<DamageState>> damage,
        Investment start
    )
    {
        (this.space, this.rules, merit) = (space, rules, new MeritOrder(rules));
        probabilities = [.. storms.Select(storm => storm.Scenario.Probability)];
        (poleTypes, switches, generators) = ([.. start.PoleTypes], [.. start.Switches], [.. rules.GeneratorsOf(start)]);
        zones = new Zones(space.Network, switches);
        Price = space.PriceOf(start);
        states =
        [
            .. damage.SelectMany(
                (ofStorm, scenario) =>
                    ofStorm.Select(state => new TrialState(scenario, state, storms[scenario].DemandAt(state.MeanLevel)))
            ),
        ];
        statesOfLine = states
            .SelectMany(state => state.Damage.Outages.Select(outage => (outage.Line, State: state)))
            .Distinct()
            .ToLookup(found => found.Line, found => found.State);
        polesDown = storms
            .SelectMany((storm, scenario) => storm.Outages.Select(outage => (outage, scenario)))
            .ToLookup(
                found => (found.outage.Line, found.outage.PoleType),
                found => (found.scenario, found.outage.PolesDown)
            );
        scenarioCosts = new double[storms.Count];
        foreach (var (line, type) in poleTypes.Index())
        {
            Stand(line, type, sign: 1);
        }
    }

    /// <summary>The investment, in dollars.</summary>
    public double Price { get; private set; }

    public int GeneratorCount => generators.Count - rules.ExistingGenerators.Count;

    /// <summary>About how many steps one pricing of every state takes.</summary>
    public double Effort => space.Network.Nodes.Length + ((double)states.Length * space.Network.Loads.Length);

    public int PoleTypeOf(int line) => poleTypes[line];

    public bool HasSwitch(BranchEnd end) => switches[end.Index];

    public int GeneratorNode(int number) => generators[rules.ExistingGenerators.Count + number].Node;

    public Investment Snapshot() =>
        new([.. poleTypes], [.. switches], [.. Enumerable.Range(0, GeneratorCount).Select(GeneratorNode)]);

    public void SetPoleType(int line, int type)
    {
        var before = poleTypes[line];
        Change(
            space.HardeningPrice(line, type) - space.HardeningPrice(line, before),
            () => Swap(before, type),
            () => Swap(type, before)
        );
        stale.UnionWith(statesOfLine[line]);

        void Swap(int from, int to)
        {
            Stand(line, from, sign: -1);
            Stand(line, to, sign: 1);
            poleTypes[line] = to;
        }
    }

    public void ToggleSwitch(BranchEnd end)
    {
        var (had, before) = (switches[end.Index], zones);
        Change(
            had ? -space.SwitchPrice(end) : space.SwitchPrice(end),
            () => switches[end.Index] = !had,
            () => (switches[end.Index], zones) = (had, before)
        );
        zonesStale = allStale = true;
    }

    public void ToggleGenerator(int node)
    {
        var site = rules.NewGeneratorAt(node);
        var place = generators.IndexOf(site, rules.ExistingGenerators.Count);
        if (place < 0)
        {
            Change(space.GeneratorPrice, () => generators.Add(site), () => generators.RemoveAt(generators.Count - 1));
        }
        else
        {
            Change(-space.GeneratorPrice, () => generators.RemoveAt(place), () => generators.Insert(place, site));
        }

        allStale = true;
    }

    /// <summary>In dollars a year, with the changes so far.</summary>
    public double Objective()
    {
        zones = zonesStale ? new Zones(space.Network, switches) : zones;
        foreach (var state in allStale ? states : (IEnumerable<TrialState>)stale)
        {
            repriced.Add((state, state.Cost));
            SetCost(
                state,
                state.Down.Count == 0
                    ? 0
                    : state.Damage.Hours
                        * merit.Run(
                            zones,
                            CollectionsMarshal.AsSpan(state.Down),
                            CollectionsMarshal.AsSpan(generators),
                            state.Demand
                        )
            );
        }

        MarkFresh();
        var request = space.Request;
        return (Price / request.LifetimeYears)
            + (request.StormsPerYear * Risk.Cvar(scenarioCosts, probabilities, request.Risk.Alpha));
    }

    public void Keep()
    {
        undo.Clear();
        repriced.Clear();
    }

    /// <summary>Takes back every change since <see cref="Keep"/>.</summary>
    public void Revert()
    {
        while (undo.TryPop(out var takeBack))
        {
            takeBack();
        }

        repriced.Reverse();
        repriced.ForEach(old => SetCost(old.State, old.Cost));
        repriced.Clear();
        MarkFresh();
    }

    private void Change(double price, Action make, Action takeBack)
    {
        var before = Price;
        Price += price;
        make();
        undo.Push(() =>
        {
            takeBack();
            Price = before;
        });
    }

    // Adds or takes away the damage and repairs of a line on one pole type.
    private void Stand(int line, int type, int sign)
    {
        foreach (var (scenario, poles) in polesDown[(line, type)])
        {
            scenarioCosts[scenario] += sign * poles * space.Request.Costs.PoleRepair;
        }

        if (space.Network.Lines[line].Branch is not { } branch)
        {
            return;
        }

        foreach (var state in statesOfLine[line].Where(state => state.Strikes.Contains((line, type))))
        {
            if (sign > 0)
            {
                state.Down.Add(branch);
            }
            else
            {
                state.Down.Remove(branch);
            }
        }
    }

    private void SetCost(TrialState state, double cost)
    {
        scenarioCosts[state.Scenario] += cost - state.Cost;
        state.Cost = cost;
    }

    private void MarkFresh()
    {
        stale.Clear();
        zonesStale = allStale = false;
    }

    private sealed class TrialState(int scenario, DamageState damage, Demand demand)
    {
        public int Scenario => scenario;

        public DamageState Damage => damage;

        public Demand Demand => demand;

        public HashSet<(int Line, int Type)> Strikes { get; } =
        [.. damage.Outages.Select(outage => (outage.Line, outage.PoleType))];

        /// <summary>The branches that are down under the trial plan.</summary>
        public List<int> Down { get; } = [];

        public double Cost { get; set; }
    }
}
