using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>What the substation serves at one level of load, or at any lower one.</summary>
/// <param name="Fed">By zone.</param>
/// <param name="InTree">By link.</param>
/// <param name="Served">By load, its share.</param>
/// <param name="CapacitorShare">At that level. It falls with the load.</param>
/// <param name="IsCut">Whether limits shed any load.</param>
internal sealed record GridState(
    bool[] Fed,
    bool[] InTree,
    double[] Served,
    double Level,
    double CapacitorShare,
    bool IsCut
);

/// <summary>
/// Feeds what the substation can reach, within the limits. The flow is linear, so a state that keeps them with some
/// load and with none keeps them between, and one flow vouches for many steps.
/// </summary>
internal sealed class GridService(Outage outage, LoadRelief relief)
{
    // Steps with this share of a level that had to shed, or less, are looked at again.
    private const double NextBand = 0.85;

    private readonly StormRules rules = outage.Rules;
    private readonly ZoneGraph zones = outage.Rules.Zones;
    private readonly double[] loadShares = new double[outage.Loads.Kw.Length];
    private readonly bool tiesShiftVoltage = TiesShiftVoltage(outage.Rules.Phases);

    /// <summary>By step.</summary>
    public GridState[] Run(Timeline timeline, CancellationToken cancellation)
    {
        var states = new GridState[outage.Steps];
        for (int from = 0, until; from < outage.Steps; from = until)
        {
            var fed = new bool[zones.Count];
            for (var zone = 0; zone < fed.Length; zone++)
            {
                fed[zone] = timeline.IsFed(zone, from);
            }

            until = from + 1;
            while (
                until < outage.Steps
                && outage.HasSupply[until] == outage.HasSupply[from]
                && timeline.Changes[until].All(zone => timeline.IsFed(zone, until) == fed[zone])
            )
            {
                until++;
            }

            var tied = Layout.Of(zones, fed, usesTies: true);
            var untied = new Lazy<Layout>(() => Layout.Of(zones, fed, usesTies: false));
            GridState? state = null;
            foreach (var step in Enumerable.Range(from, until - from).OrderByDescending(step => outage.Levels[step]))
            {
                cancellation.ThrowIfCancellationRequested();
                var level = outage.Levels[step];
                if (state is null || (state.IsCut && level < NextBand * state.Level))
                {
                    state = Best(tied, untied, level);
                }

                states[step] = state;
            }
        }

        return states;
    }

    // With no load, a bus's voltage depends on its path only through fixed ratios, and the taps that undo them.
    private static bool TiesShiftVoltage(ThreePhaseNetwork network)
    {
        var looped = network.Radial.InLoop;
        return network.TapUnits.Any(unit => looped[unit.Branch])
            || network.Tables.FixedRise.Where((_, branch) => looped[branch]).Any(rise => rise != 0);
    }

    // A tie can pull down more load than it picks up, or break a limit even with no load on it.
    private GridState Best(Layout tied, Lazy<Layout> untied, double level)
    {
        if (!tied.ClosesTies)
        {
            return Serve(tied, level);
        }

        var holdsIdle = !tiesShiftVoltage || relief.Flow.Run(outage.Limits, StateOf(tied, AllOf(tied), 0, 0));
        var state = holdsIdle ? Serve(tied, level) : null;
        if (state is not null && (!state.IsCut || WorthOf(state.Served) >= WorthOf(AllOf(untied.Value))))
        {
            return state;
        }

        var plain = Serve(untied.Value, level) with { IsCut = true };
        return state is not null && WorthOf(state.Served) > WorthOf(plain.Served) ? state : plain;
    }

    private GridState Serve(Layout layout, double level)
    {
        var served = AllOf(layout);

        // The limits are set so that an undamaged feeder keeps them.
        if (!layout.Fed[0] || (!layout.ClosesTies && !layout.Fed.Contains(false)))
        {
            return new GridState(layout.Fed, layout.InTree, served, level, layout.Fed[0] ? level : 0, IsCut: false);
        }

        var share = SetCapacitors(layout, served, level);
        var (isCut, on) = (!relief.Flow.IsWithinLimits, share);
        relief.Relieve(outage.Limits, served, left => StateOf(layout, served, level, on = left * share));
        return new GridState(layout.Fed, layout.InTree, served, level, on, isCut);
    }

    // Leaves the flow at the share that keeps most voltages in range. Capacitors do little for an overload.
    private double SetCapacitors(Layout layout, double[] served, double level)
    {
        var flow = relief.Flow;
        double[] shares = rules.Phases.Capacitors.Count == 0 ? [0] : [level, 1, level * served.Average(), 0];
        var (best, fewest, last) = (0.0, int.MaxValue, 0.0);
        foreach (var share in shares.Distinct())
        {
            flow.Run(outage.Limits, StateOf(layout, served, level, last = share));
            var broken = flow.NodesOutOfRange.Count;
            (best, fewest) = broken < fewest ? (share, broken) : (best, fewest);
            if (broken == 0)
            {
                break;
            }
        }

        if (best != last)
        {
            flow.Run(outage.Limits, StateOf(layout, served, level, best));
        }

        return best;
    }

    private double[] AllOf(Layout layout)
    {
        var served = new double[loadShares.Length];
        for (var zone = 0; zone < zones.Count; zone++)
        {
            foreach (var load in layout.Fed[zone] ? zones.LoadsIn[zone] : [])
            {
                served[load] = 1;
            }
        }

        return served;
    }

    private double WorthOf(double[] served)
    {
        var worth = 0.0;
        for (var load = 0; load < served.Length; load++)
        {
            worth += served[load] * outage.Loads.Worth[load];
        }

        return worth;
    }

    private RadialState StateOf(Layout layout, double[] served, double level, double capacitorShare)
    {
        for (var load = 0; load < served.Length; load++)
        {
            loadShares[load] = level * served[load] * outage.Loads.Multipliers[load];
        }

        return new RadialState(layout.Conducts, [new IslandRoot(0, rules.Network.SourcePu)], loadShares)
        {
            CapacitorShares = [.. rules.Phases.Capacitors.Select(_ => capacitorShare)],
        };
    }

    private sealed record Layout(bool[] Fed, bool[] InTree, bool[] Conducts, bool ClosesTies)
    {
        public static Layout Of(ZoneGraph zones, bool[] reachable, bool usesTies)
        {
            var partition = new Partition(zones, reachable, hasSupply: true, [], usesTies);
            return new Layout(
                Array.ConvertAll(partition.IslandOf, island => island == Islands.Substation),
                partition.InTree,
                zones.Conducts(partition.InTree),
                zones.Ties.Any(link => partition.InTree[link])
            );
        }
    }
}
