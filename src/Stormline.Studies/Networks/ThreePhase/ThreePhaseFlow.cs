using System.Numerics;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>
/// Unbalanced LinDistFlow of one radial state, in a few sweeps of its trees. A state that it finds within limits also
/// satisfies <see cref="ThreePhaseRows"/>.
/// </summary>
internal sealed class ThreePhaseFlow
{
    private const double TolerancePu = 1e-6;
    private const double ToleranceKva = 1e-3;

    private readonly ThreePhaseNetwork network;
    private readonly Limits limits;
    private readonly RadialState state;
    private readonly List<Hop> hops = [];

    // By 3 × node + phase: the power that the node and all beyond it take, and its squared voltage.
    private readonly Complex[] takenKva;
    private readonly double[] squaredPu;
    private readonly int?[] fedNode;
    private readonly bool[] isLive;

    private ThreePhaseFlow(
        ThreePhaseNetwork network,
        Limits limits,
        RadialState state,
        IReadOnlyList<double> capacitorShares
    )
    {
        (this.network, this.limits, this.state, CapacitorShares) = (network, limits, state, capacitorShares);
        var nodes = network.Radial.Nodes.Length;
        (takenKva, squaredPu, isLive, fedNode) = (
            new Complex[3 * nodes],
            new double[3 * nodes],
            new bool[nodes],
            new int?[network.Branches.Count]
        );
        Taps = [.. state.Taps ?? network.TapUnits.Select(unit => (double)unit.Start)];
        Walk();
        SumPower();
        SweepVoltages(state.Taps is null ? AllowedRanges() : null);
        NodesOutOfRange = [.. Enumerable.Range(0, nodes).Where(node => isLive[node] && !IsInRange(node))];
        OverloadedBranches = [.. hops.Where(IsOverloaded).Select(hop => hop.Branch)];
    }

    public IReadOnlyList<double> CapacitorShares { get; }

    public double[] Taps { get; }

    public IReadOnlyList<int> NodesOutOfRange { get; }

    /// <summary>Those over their rating, or asked for a phase that they lack.</summary>
    public IReadOnlyList<int> OverloadedBranches { get; }

    public bool IsWithinLimits => NodesOutOfRange.Count + OverloadedBranches.Count == 0;

    public static ThreePhaseFlow Solve(ThreePhaseNetwork network, Limits limits, RadialState state)
    {
        if (state.CapacitorShares is { } given)
        {
            return new ThreePhaseFlow(network, limits, state, given);
        }

        var flow = With(1);
        if (flow.IsWithinLimits || network.Capacitors.Count == 0)
        {
            return flow;
        }

        var loads = network.Radial.Loads;
        var served =
            loads.Select((load, index) => load.Kw * state.LoadShares[index]).Sum()
            / Math.Max(1e-9, loads.Sum(load => load.Kw));
        return new[] { Math.Min(1, served), 0 }.Select(With).FirstOrDefault(other => other.IsWithinLimits) ?? flow;

        ThreePhaseFlow With(double share) => new(network, limits, state, [.. network.Capacitors.Select(_ => share)]);
    }

    public bool IsLive(int node) => isLive[node];

    public double Pu(int node, int phase) => Math.Sqrt(Math.Max(0, squaredPu[(3 * node) + phase]));

    /// <summary>What a root gives on one phase, beyond the injections at its node.</summary>
    public Complex SupplyKva(int root, int phase) => takenKva[(3 * root) + phase];

    /// <summary>The least rating that allows the flow on the branch's most loaded phase.</summary>
    public double RatingNeededKva(int branch) =>
        fedNode[branch] is { } node
            ? network.PhasesOn(branch).Length
                * takenKva.Skip(3 * node).Take(3).Max(kva => ApparentPower.Kva(kva.Real, kva.Imaginary))
            : 0;

    private void Walk()
    {
        var pending = new Stack<int>(state.Roots.Select(root => root.Node));
        foreach (var root in state.Roots)
        {
            isLive[root.Node] = true;
            squaredPu.AsSpan(3 * root.Node, 3).Fill(root.Pu * root.Pu);
        }

        while (pending.TryPop(out var node))
        {
            foreach (
                var index in network
                    .Radial.BranchesAt[node]
                    .Where(index => state.Conducts[index] && fedNode[index] is null)
            )
            {
                var branch = network.Radial.Branches[index];
                var next = branch.Other(node);
                if (isLive[next])
                {
                    throw new InvalidOperationException($"'{branch.Name}' closes a loop, or joins two roots.");
                }

                (isLive[next], fedNode[index]) = (true, next);
                hops.Add(new Hop(index, node, next, branch.To == next ? 1 : -1));
                pending.Push(next);
            }
        }
    }

    private void SumPower()
    {
        foreach (var (index, load) in network.Radial.Loads.Index())
        {
            Take(load.Node, network.LoadKva[index], state.LoadShares[index]);
        }

        foreach (var (index, capacitor) in network.Capacitors.Index())
        {
            Take(capacitor.Node, capacitor.Kva, CapacitorShares[index]);
        }

        foreach (var (node, kw, kvar, phases) in state.Injections)
        {
            Take(node, (phases & network.Radial.Nodes[node].Phases).Spread(new Complex(kw, kvar)), -1);
        }

        for (var index = hops.Count - 1; index >= 0; index--)
        {
            Take(hops[index].From, takenKva.AsSpan(3 * hops[index].To, 3), 1);
        }

        void Take(int node, ReadOnlySpan<Complex> kva, double share)
        {
            for (var phase = 0; phase < 3; phase++)
            {
                takenKva[(3 * node) + phase] += share * kva[phase];
            }
        }
    }

    // For each node and phase, the squared voltages from which taps further on can keep all beyond it in range.
    private (double Least, double Most)[] AllowedRanges()
    {
        var ranges = Enumerable
            .Range(0, squaredPu.Length)
            .Select(at => (Least: Math.Pow(limits.MinPu[at / 3], 2), Most: Math.Pow(limits.MaxPu[at / 3], 2)))
            .ToArray();
        foreach (var hop in Enumerable.Reverse(hops))
        {
            foreach (var phase in network.PhasesOn(hop.Branch))
            {
                var reach = UnitsOn(hop.Branch, phase)
                    .Sum(unit => network.TapUnits[unit].MostSteps * Math.Abs(network.TapUnits[unit].RisePerStep));
                var (near, far, rise) = (
                    ranges[(3 * hop.From) + phase],
                    ranges[(3 * hop.To) + phase],
                    UntappedRise(hop, phase)
                );
                ranges[(3 * hop.From) + phase] = (
                    Math.Max(near.Least, far.Least - rise - reach),
                    Math.Min(near.Most, far.Most - rise + reach)
                );
            }
        }

        return ranges;
    }

    private void SweepVoltages((double Least, double Most)[]? ranges)
    {
        foreach (var hop in hops)
        {
            for (var phase = 0; phase < 3; phase++)
            {
                squaredPu[(3 * hop.To) + phase] = squaredPu[(3 * hop.From) + phase] + UntappedRise(hop, phase);
            }

            foreach (var index in network.TapUnitsOn[hop.Branch])
            {
                var unit = network.TapUnits[index];
                var places = Array.ConvertAll(unit.Phases.Indexes(), phase => (3 * hop.To) + phase);
                var perStep = hop.Direction * unit.RisePerStep;
                if (ranges is not null && places.Length > 0)
                {
                    // Where no tap keeps both limits, the upper one is kept.
                    var rise = Math.Max(perStep * unit.Start, places.Max(at => ranges[at].Least - squaredPu[at]));
                    rise = Math.Min(rise, places.Min(at => ranges[at].Most - squaredPu[at]));
                    Taps[index] = Math.Clamp(rise / perStep, -unit.MostSteps, unit.MostSteps);
                }

                Array.ForEach(places, at => squaredPu[at] += perStep * Taps[index]);
            }
        }
    }

    private IEnumerable<int> UnitsOn(int branch, int phase) =>
        network.TapUnitsOn[branch].Where(unit => network.TapUnits[unit].Phases.HasFlag(PhaseSets.Only(phase)));

    private double UntappedRise(Hop hop, int phase) =>
        (hop.Direction * network.Branches[hop.Branch].FixedRise)
        - network.Branches[hop.Branch].Drop(phase, takenKva.AsSpan(3 * hop.To, 3));

    private bool IsInRange(int node) =>
        Array.TrueForAll(network.PhasesAt(node), phase =>
            Pu(node, phase) >= limits.MinPu[node] - TolerancePu && Pu(node, phase) <= limits.MaxPu[node] + TolerancePu
        );

    private bool IsOverloaded(Hop hop)
    {
        var carried = network.PhasesOn(hop.Branch);
        return Enumerable
            .Range(0, 3)
            .Any(phase =>
                !ApparentPower.Within(
                    takenKva[(3 * hop.To) + phase].Real,
                    takenKva[(3 * hop.To) + phase].Imaginary,
                    ToleranceKva + (carried.Contains(phase) ? limits.RatingKva[hop.Branch] / carried.Length : 0)
                )
            );
    }

    /// <param name="Direction">1 where the walk from the root runs the branch's own way, and -1 where it runs against
    /// it.</param>
    private sealed record Hop(int Branch, int From, int To, int Direction);
}
