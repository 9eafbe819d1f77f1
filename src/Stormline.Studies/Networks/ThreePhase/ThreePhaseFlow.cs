using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>A branch as the walk from a root meets it.</summary>
/// <param name="Direction">1 where the walk runs the branch's own way, and -1 where it runs against it.</param>
internal readonly record struct Hop(int Branch, int From, int To, int Direction);

/// <summary>
/// Unbalanced LinDistFlow of one radial state, in a few sweeps of its trees. A state that it finds within limits also
/// satisfies <see cref="ThreePhaseRows"/>. It can be run again, at a cost that grows only with the live nodes.
/// </summary>
internal sealed class ThreePhaseFlow(ThreePhaseNetwork network)
{
    private const double TolerancePu = 1e-6;
    private const double ToleranceKva = 1e-3;

    private readonly FlowTables tables = network.Tables;
    private readonly List<Hop> hops = [];
    private readonly List<int> live = [];
    private readonly List<int> outOfRange = [];
    private readonly List<int> overloaded = [];

    // By node: whether a root reaches it, and through which branch.
    private readonly bool[] isLive = new bool[network.Radial.Nodes.Length];
    private readonly int[] fedBy = new int[network.Radial.Nodes.Length];

    // By 3 × node + phase: the power that the node and all beyond it take, its squared voltage, the rise of that from
    // the node before with no taps, and the range from which taps further on can keep all beyond it within limits.
    private readonly Complex[] takenKva = new Complex[3 * network.Radial.Nodes.Length];
    private readonly double[] squaredPu = new double[3 * network.Radial.Nodes.Length];
    private readonly double[] untappedRise = new double[3 * network.Radial.Nodes.Length];
    private readonly (double Least, double Most)[] ranges = new (double, double)[3 * network.Radial.Nodes.Length];

    public IReadOnlyList<double> CapacitorShares { get; private set; } = [];

    public double[] Taps { get; private set; } = [];

    public IReadOnlyList<int> NodesOutOfRange => outOfRange;

    /// <summary>Those over their rating, or asked for a phase that they lack.</summary>
    public IReadOnlyList<int> OverloadedBranches => overloaded;

    public bool IsWithinLimits => outOfRange.Count + overloaded.Count == 0;

    /// <summary>Each comes after the one that feeds it.</summary>
    public ReadOnlySpan<Hop> Hops => CollectionsMarshal.AsSpan(hops);

    /// <summary>The roots first.</summary>
    public ReadOnlySpan<int> LiveNodes => CollectionsMarshal.AsSpan(live);

    public static ThreePhaseFlow Solve(ThreePhaseNetwork network, Limits limits, RadialState state)
    {
        var flow = new ThreePhaseFlow(network);
        if (flow.Run(limits, state) || state.CapacitorShares is not null || network.Capacitors.Count == 0)
        {
            return flow;
        }

        var loads = network.Radial.Loads;
        var served =
            loads.Select((load, index) => load.Kw * state.LoadShares[index]).Sum()
            / Math.Max(1e-9, loads.Sum(load => load.Kw));
        _ = With(Math.Min(1, served)) || With(0) || With(1);
        return flow;

        bool With(double share) =>
            flow.Run(limits, state with { CapacitorShares = [.. network.Capacitors.Select(_ => share)] });
    }

    /// <summary>Solves a state. If it does not say which capacitors are on, all are.</summary>
    /// <returns>Whether it keeps the limits.</returns>
    public bool Run(Limits limits, RadialState state)
    {
        CapacitorShares = state.CapacitorShares ?? [.. network.Capacitors.Select(_ => 1.0)];
        Taps = [.. state.Taps ?? network.TapUnits.Select(unit => (double)unit.Start)];
        var setsTaps = state.Taps is null && Taps.Length > 0;
        Walk(state);
        TakeLoads(state);
        SumPower(limits);
        if (setsTaps)
        {
            NarrowRanges(limits);
        }

        SweepVoltages(setsTaps);
        FindOutOfRange(limits);
        return IsWithinLimits;
    }

    public bool IsLive(int node) => isLive[node];

    public double Pu(int node, int phase) => Math.Sqrt(Math.Max(0, SquaredPu(node, phase)));

    public double SquaredPu(int node, int phase) => squaredPu[(3 * node) + phase];

    /// <summary>
    /// What a node and all beyond it take on one phase, less their injections. At a root, that is what it gives.
    /// </summary>
    public Complex SupplyKva(int node, int phase) => takenKva[(3 * node) + phase];

    /// <summary>The least rating that allows the flow on the branch's most loaded phase.</summary>
    public double RatingNeededKva(int branch)
    {
        var (from, to) = (network.Radial.Branches[branch].From, tables.To[branch]);
        var node = isLive[to] && fedBy[to] == branch ? to : from;
        return isLive[node] && fedBy[node] == branch
            ? tables.PhasesOn[branch].Length
                * takenKva.Skip(3 * node).Take(3).Max(kva => ApparentPower.Kva(kva.Real, kva.Imaginary))
            : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(RadialState state)
    {
        foreach (var node in LiveNodes)
        {
            isLive[node] = false;
            takenKva.AsSpan(3 * node, 3).Clear();
            squaredPu.AsSpan(3 * node, 3).Clear();
        }

        live.Clear();
        hops.Clear();
        foreach (var root in state.Roots)
        {
            (isLive[root.Node], fedBy[root.Node]) = (true, -1);
            squaredPu.AsSpan(3 * root.Node, 3).Fill(root.Pu * root.Pu);
            live.Add(root.Node);
        }

        var conducts = state.Conducts as bool[] ?? [.. state.Conducts];
        for (var place = 0; place < live.Count; place++)
        {
            var node = live[place];
            foreach (var (branch, next) in tables.BranchesAt(node))
            {
                if (!conducts[branch] || branch == fedBy[node])
                {
                    continue;
                }

                if (isLive[next])
                {
                    throw new InvalidOperationException(
                        $"'{network.Radial.Branches[branch].Name}' closes a loop, or joins two roots."
                    );
                }

                (isLive[next], fedBy[next]) = (true, branch);
                hops.Add(new Hop(branch, node, next, tables.To[branch] == next ? 1 : -1));
                live.Add(next);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLoads(RadialState state)
    {
        var shares = state.LoadShares as double[] ?? [.. state.LoadShares];
        foreach (var node in LiveNodes)
        {
            foreach (var load in tables.LoadsAt(node))
            {
                Take(node, tables.LoadKva.AsSpan(3 * load, 3), shares[load]);
            }
        }

        for (var index = 0; index < network.Capacitors.Count; index++)
        {
            Take(network.Capacitors[index].Node, network.Capacitors[index].Kva, CapacitorShares[index]);
        }

        foreach (var (node, kw, kvar, phases) in state.Injections)
        {
            if (kw != 0 || kvar != 0)
            {
                Take(node, (phases & network.Radial.Nodes[node].Phases).Spread(new Complex(kw, kvar)), -1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int node, ReadOnlySpan<Complex> kva, double share)
    {
        for (var phase = 0; phase < 3 && isLive[node]; phase++)
        {
            ref var taken = ref takenKva[(3 * node) + phase];
            taken = new(taken.Real + (share * kva[phase].Real), taken.Imaginary + (share * kva[phase].Imaginary));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPower(Limits limits)
    {
        overloaded.Clear();
        for (var index = hops.Count - 1; index >= 0; index--)
        {
            var hop = hops[index];
            var kva = takenKva.AsSpan(3 * hop.To, 3);
            Take(hop.From, kva, 1);
            var rise = untappedRise.AsSpan(3 * hop.To, 3);
            rise[0] = rise[1] = rise[2] = hop.Direction * tables.FixedRise[hop.Branch];
            var carried = tables.PhasesOn[hop.Branch];
            var carriedMask = 0;
            foreach (var phase in carried)
            {
                carriedMask |= 1 << phase;
                foreach (var other in carried)
                {
                    var perKva = tables.DropPerKva[(9 * hop.Branch) + (3 * phase) + other];
                    rise[phase] -= (perKva.Real * kva[other].Real) + (perKva.Imaginary * kva[other].Imaginary);
                }
            }

            var phaseKva = limits.RatingKva[hop.Branch] / carried.Length;
            for (var phase = 0; phase < 3; phase++)
            {
                var mostKva = ToleranceKva + (((carriedMask >> phase) & 1) == 1 ? phaseKva : 0);
                if (!ApparentPower.Within(kva[phase].Real, kva[phase].Imaginary, mostKva))
                {
                    overloaded.Add(hop.Branch);
                    break;
                }
            }
        }

        overloaded.Reverse();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NarrowRanges(Limits limits)
    {
        foreach (var node in LiveNodes)
        {
            var (least, most) = (limits.MinPu[node], limits.MaxPu[node]);
            ranges[3 * node] = ranges[(3 * node) + 1] = ranges[(3 * node) + 2] = (least * least, most * most);
        }

        for (var index = hops.Count - 1; index >= 0; index--)
        {
            var hop = hops[index];
            foreach (var phase in tables.PhasesOn[hop.Branch])
            {
                var reach = 0.0;
                foreach (var place in tables.TapUnitsOn[hop.Branch])
                {
                    var unit = network.TapUnits[place];
                    reach += unit.Phases.HasFlag(PhaseSets.Only(phase))
                        ? unit.MostSteps * Math.Abs(unit.RisePerStep)
                        : 0;
                }

                var (far, rise) = (ranges[(3 * hop.To) + phase], untappedRise[(3 * hop.To) + phase]);
                ref var near = ref ranges[(3 * hop.From) + phase];
                near = (
                    double.MaxNative(near.Least, far.Least - rise - reach),
                    double.MinNative(near.Most, far.Most - rise + reach)
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepVoltages(bool setsTaps)
    {
        foreach (var hop in Hops)
        {
            for (var phase = 0; phase < 3; phase++)
            {
                squaredPu[(3 * hop.To) + phase] =
                    squaredPu[(3 * hop.From) + phase] + untappedRise[(3 * hop.To) + phase];
            }

            foreach (var index in tables.TapUnitsOn[hop.Branch])
            {
                Tap(hop, index, setsTaps);
            }
        }
    }

    private void Tap(Hop hop, int index, bool setsTaps)
    {
        var unit = network.TapUnits[index];
        var places = Array.ConvertAll(unit.Phases.Indexes(), phase => (3 * hop.To) + phase);
        var perStep = hop.Direction * unit.RisePerStep;
        if (setsTaps && places.Length > 0)
        {
            // Where no tap keeps both limits, the upper one is kept.
            var rise = Math.Max(perStep * unit.Start, places.Max(at => ranges[at].Least - squaredPu[at]));
            rise = Math.Min(rise, places.Min(at => ranges[at].Most - squaredPu[at]));
            Taps[index] = Math.Clamp(rise / perStep, -unit.MostSteps, unit.MostSteps);
        }

        Array.ForEach(places, at => squaredPu[at] += perStep * Taps[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindOutOfRange(Limits limits)
    {
        outOfRange.Clear();
        foreach (var node in LiveNodes)
        {
            var (least, most) = (limits.MinPu[node] - TolerancePu, limits.MaxPu[node] + TolerancePu);
            foreach (var phase in tables.PhasesAt[node])
            {
                var squared = SquaredPu(node, phase);
                if (!((least <= 0 || squared >= least * least) && squared <= most * most))
                {
                    outOfRange.Add(node);
                    break;
                }
            }
        }

        outOfRange.Sort();
    }
}
