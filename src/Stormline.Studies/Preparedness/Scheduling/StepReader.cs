using Stormline.Optimization.Linear;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness.Model;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>Reads the steps of a solved model, and checks them on the three-phase network.</summary>
internal static class StepReader
{
    private const int Decimals = 9;

    /// <param name="closed">By step and link. When left out, a switch moves only when it must.</param>
    public static StepState[] Read(
        Outage outage,
        Solution solution,
        IReadOnlyList<Supply> supplies,
        DispatchRows dispatch,
        IReadOnlyList<Expression[]>? closed = null
    )
    {
        var zones = outage.Rules.Zones;
        var states = new StepState[supplies.Count];
        foreach (var (step, supply) in supplies.Index())
        {
            bool[] live = [.. supply.Fed.Select((_, zone) => IsOn(supply.Live(zone)))];
            var served = Array.ConvertAll(zones.Network.Loads, load => live[zones.OfNode[load.Node]] ? 1.0 : 0);
            foreach (var block in dispatch.Loads[step])
            {
                Array.ForEach(block.Loads, load => served[load] = Math.Clamp(Value(block.Served), 0, 1));
            }

            var switches = zones.Links.Select(
                (link, index) =>
                    closed is not null ? IsOn(closed[step][index])
                    : live[link.One] || live[link.Other] ? IsOn(supply.Conducts[index])
                    : step == 0 ? link.NormallyClosed
                    : states[step - 1].Closed[index]
            );
            var outputs = dispatch
                .Units.Select(unit => unit.Steps[step])
                .Select(
                    (unit, index) =>
                        new UnitOutput(IsOn(unit.Running), IsOn(supply.Forms[index]), Value(unit.Kw), Value(unit.Kvar))
                );
            var state = new StepState([.. switches], Array.ConvertAll(supply.Fed, IsOn), live, served, [.. outputs]);

            // The limits are set so that an undamaged feeder keeps them.
            var isNormal =
                !state.Fed.Contains(false)
                && state.Units.All(output => output is { Kw: 0, Kvar: 0 })
                && zones.Links.Select(link => link.NormallyClosed).SequenceEqual(state.Closed);
            var share = CapacitorShare(outage, step, state) ?? (isNormal ? outage.Levels[step] : null);
            states[step] = state with { CapacitorShare = share };
        }

        return states;

        bool IsOn(Expression binary) => solution[binary] > 0.5;

        double Value(Expression term) => Math.Round(solution[term], Decimals) + 0.0;
    }

    private static double? CapacitorShare(Outage outage, int step, StepState state)
    {
        var rules = outage.Rules;
        var units = rules.Units.Zip(state.Units).ToList();
        var roots = units
            .Where(unit => unit.Second.Forms)
            .Select(unit => unit.First.Node)
            .Concat(state.Fed[0] ? [0] : [])
            .Select(rules.RootAt);
        var levels = state.Served.Select((share, load) => share * outage.LevelOf(load, step));
        var radial = new RadialState(state.Conducts(rules.Zones), [.. roots], [.. levels])
        {
            Injections = [.. units.Select(unit => unit.Second.InjectionOf(unit.First))],
        };
        var loading = outage.Levels[step] * state.Served.DefaultIfEmpty().Average();
        double?[] shares = rules.Phases.Capacitors.Count == 0 ? [1] : [1, 0, loading];
        return radial.Roots.Count == 0 ? 0 : Array.Find(shares, share => KeepsLimits(share ?? 0));

        bool KeepsLimits(double share)
        {
            var on = rules.Phases.Capacitors.Select(bank => state.Fed[rules.Zones.OfNode[bank.Node]] ? share : 0);
            return ThreePhaseFlow
                .Solve(rules.Phases, outage.Limits, radial with { CapacitorShares = [.. on] })
                .IsWithinLimits;
        }
    }
}
