using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>
/// Sheds load until a radial state keeps its limits, without a linear program: beyond each place where a limit is
/// first broken, about as much as mends it. It sheds somewhat more than it must. Reusable, but not across threads.
/// </summary>
/// <param name="priorities">By load. Those above the usual one are spared while that works.</param>
internal sealed class LoadRelief(ThreePhaseNetwork network, IReadOnlyList<double> priorities, bool shedsWhole)
{
    private const int AimedTries = 6;
    private const double FirstGain = 1.15;
    private const double GainGrowth = 1.6;
    private const double MarginSquaredPu = 2e-5;

    // A phase that is too high was lifted by the load of the others, by about this share of their own drop.
    private const double Coupling = 0.4;

    // A part of the feeder that would lose more than this to lift its voltage asks the part above it.
    private const double MostLocalCut = 0.5;

    // Where aimed cuts fail, every load and capacitor is cut alike, in the end to nothing.
    private static readonly double[] EvenCuts = [0.05, 0.15, 0.3, 0.5, 0.7, 1];

    private readonly FlowTables tables = network.Tables;
    private readonly double usualPriority = priorities.Order().ElementAtOrDefault(priorities.Count / 2);

    // By 3 × node + phase.
    private readonly Place[] places = new Place[3 * network.Radial.Nodes.Length];

    public ThreePhaseFlow Flow { get; } = new(network);

    /// <summary>Starts from the state that <see cref="Flow"/> last ran.</summary>
    /// <param name="served">By load, its share. Lowered in place.</param>
    /// <param name="stateWith">The state for those shares, with this share of its capacitors left on.</param>
    /// <returns>False if the limits are broken even with nothing served.</returns>
    public bool Relieve(Limits limits, double[] served, Func<double, RadialState> stateWith)
    {
        var (gain, capacitors) = (FirstGain, 1.0);
        for (var tried = 0; tried < AimedTries && !Flow.IsWithinLimits; tried++, gain *= GainGrowth)
        {
            FindPaths();
            FindNeeds(limits);
            FindCuts(limits);
            if (!Shed(served, gain, evenCut: null))
            {
                break;
            }

            Flow.Run(limits, stateWith(capacitors));
        }

        foreach (var cut in EvenCuts.TakeWhile(_ => !Flow.IsWithinLimits))
        {
            Shed(served, gain, cut);
            Flow.Run(limits, stateWith(capacitors *= 1 - cut));
        }

        return Flow.IsWithinLimits;
    }

    // A regulator with taps to spare makes up for any drop above it, so a path starts anew there.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPaths()
    {
        foreach (var node in Flow.LiveNodes)
        {
            places.AsSpan(3 * node, 3).Clear();
        }

        foreach (var hop in Flow.Hops)
        {
            var isHeld = false;
            foreach (var unit in tables.TapUnitsOn[hop.Branch])
            {
                isHeld = Math.Abs(Flow.Taps[unit]) < network.TapUnits[unit].MostSteps;
            }

            for (var phase = 0; phase < 3; phase++)
            {
                var own = tables.DropPerKva[(9 * hop.Branch) + (4 * phase)];
                ref var place = ref places[(3 * hop.To) + phase];
                place.IsHeld = isHeld;
                place.PathPerKva = isHeld ? 0 : places[(3 * hop.From) + phase].PathPerKva + own;
                place.OwnDrop = Drop(own, Flow.SupplyKva(hop.To, phase));
                place.Reach = Drop(place.PathPerKva, Flow.SupplyKva(hop.To, phase));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindNeeds(Limits limits)
    {
        foreach (var node in Flow.NodesOutOfRange)
        {
            foreach (var phase in tables.PhasesAt[node])
            {
                var low = Math.Pow(limits.MinPu[node], 2) - Flow.SquaredPu(node, phase);
                var high = Flow.SquaredPu(node, phase) - Math.Pow(limits.MaxPu[node], 2);
                for (var other = 0; other < 3; other++)
                {
                    var need = other == phase ? low : high / Coupling;
                    ref var place = ref places[(3 * node) + other];
                    place.Need = need > 0 ? Math.Max(place.Need, need + MarginSquaredPu) : place.Need;
                }
            }
        }

        for (var index = Flow.Hops.Length - 1; index >= 0; index--)
        {
            var hop = Flow.Hops[index];
            for (var phase = 0; phase < 3; phase++)
            {
                ref var far = ref places[(3 * hop.To) + phase];
                ref var near = ref places[(3 * hop.From) + phase];
                var isAtTop = near.PathPerKva == 0 && far.Reach + far.DropBelow > 0;
                if (far.Need > MostLocalCut * (far.Reach + far.DropBelow) && !isAtTop)
                {
                    if (far.Need > near.Need)
                    {
                        (near.Need, near.DropBelow) = (far.Need, far.DropBelow + far.OwnDrop);
                    }

                    far.Need = 0;
                }
            }
        }
    }

    // Going down, what was shed above has already lifted the voltage, and only the rest is asked for.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCuts(Limits limits)
    {
        var overloads = 0;
        foreach (var hop in Flow.Hops)
        {
            var isOverloaded =
                overloads < Flow.OverloadedBranches.Count && Flow.OverloadedBranches[overloads] == hop.Branch;
            overloads += isOverloaded ? 1 : 0;
            for (var phase = 0; phase < 3; phase++)
            {
                ref var near = ref places[(3 * hop.From) + phase];
                ref var far = ref places[(3 * hop.To) + phase];
                far.Lift = far.IsHeld ? 0 : near.Lift + (near.Cut * far.OwnDrop);
                var lacking = far.Need - far.Lift - (near.Cut * far.DropBelow);
                var more = far.Need > 0 && lacking > 0 ? lacking / Math.Max(1e-12, far.Reach + far.DropBelow) : 0;
                more = isOverloaded ? Math.Max(more, ExcessShare(limits, hop, phase) - near.Cut) : more;
                far.Cut = double.MinNative(1, near.Cut + more);
                far.Lift += (far.Cut - near.Cut) * far.Reach;
            }
        }
    }

    private double ExcessShare(Limits limits, Hop hop, int phase)
    {
        var (carried, flow) = (tables.PhasesOn[hop.Branch], Flow.SupplyKva(hop.To, phase));
        var ratingKva = carried.Contains(phase) ? limits.RatingKva[hop.Branch] / carried.Length : 0;
        var kva = ApparentPower.Kva(flow.Real, flow.Imaginary);

        // Shedding would only add to a flow that runs towards the root.
        return kva > ratingKva && flow.Real >= 0 ? 1 - (ratingKva / kva) : 0;
    }

    // Whole loads take turns: one goes whenever its phase has shed less than was asked so far.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shed(double[] served, double gain, double? evenCut)
    {
        var (owedKw, shedsAny) = (new double[3], false);
        foreach (var node in Flow.LiveNodes)
        {
            foreach (var load in tables.LoadsAt(node))
            {
                var (cut, worst) = (0.0, 0);
                for (var phase = 0; phase < 3; phase++)
                {
                    var asked = evenCut ?? (gain * places[(3 * node) + phase].Cut);
                    if (asked > cut && tables.LoadKva[(3 * load) + phase] != 0)
                    {
                        (cut, worst) = (asked, phase);
                    }
                }

                if (cut == 0 || served[load] == 0)
                {
                    continue;
                }

                if (evenCut is null && priorities[load] > usualPriority)
                {
                    cut *= Math.Min(1, gain * gain * usualPriority / priorities[load]);
                }

                if (shedsWhole && cut < 1)
                {
                    var kw = network.Radial.Loads[load].Kw;
                    owedKw[worst] += cut * kw;
                    cut = owedKw[worst] > 0 ? 1 : 0;
                    owedKw[worst] -= cut * kw;
                }

                served[load] *= Math.Max(0, 1 - cut);
                shedsAny = true;
            }
        }

        return shedsAny;
    }

    private static double Drop(Complex perKva, Complex kva) =>
        double.MaxNative(0, (perKva.Real * kva.Real) + (perKva.Imaginary * kva.Imaginary));

    /// <summary>One phase of a node. Voltages are squared, and only the phase's own flow counts.</summary>
    private struct Place
    {
        /// <summary>Whether a regulator just above holds its voltage.</summary>
        public bool IsHeld;

        /// <summary>The drop along its path, for each kW and kvar taken here.</summary>
        public Complex PathPerKva;

        /// <summary>Across the branch that feeds it.</summary>
        public double OwnDrop;

        /// <summary>How far its voltage would rise if all at and beyond it were shed.</summary>
        public double Reach;

        /// <summary>How far its voltage must rise, or that of a node below which asked it.</summary>
        public double Need;

        /// <summary>From here to that node.</summary>
        public double DropBelow;

        /// <summary>The share to shed of all at and beyond it.</summary>
        public double Cut;

        /// <summary>How far the cuts so far raise its voltage.</summary>
        public double Lift;
    }
}
