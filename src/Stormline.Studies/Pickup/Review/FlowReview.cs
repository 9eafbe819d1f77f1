using Stormline.Grid;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Review;

/// <summary>One island in one step of a plan, by the linear sweep and by the AC power flow.</summary>
internal sealed class FlowReview
{
    private const double BalanceKva = 0.05;

    // Less than a regulator's step, or than a rating is known to, is not worth a warning.
    private const double TolerancePu = 0.005;
    private const double LoadingTolerance = 0.02;

    private readonly PickupCase study;
    private readonly Area island;
    private readonly RadialState state;
    private readonly ThreePhaseFlow linear;
    private readonly double formerKw;

    public FlowReview(PickupCase study, PickupPlan plan, Area island, int step)
    {
        (this.study, this.island) = (study, island);
        var network = study.Network;
        formerKw = plan.Outputs[island.Former!.Value][step].Kw.Sum();
        var conducting = island.Branches.ToHashSet();
        state = new RadialState(
            [.. network.Branches.Select((_, branch) => conducting.Contains(branch))],
            [study.RootOf(island.Former.Value)],
            [.. network.LoadKva.Select((_, load) => study.Level(plan.PickupSteps, load, step))]
        )
        {
            Injections =
            [
                .. from unit in island.Units
                let output = plan.Outputs[unit][step]
                from phase in network.PhasesAt(study.Units[unit].Node)
                select new PhaseInjection(
                    study.Units[unit].Node,
                    output.Kw[phase],
                    output.Kvar[phase],
                    PhaseSets.Only(phase)
                ),
            ],
            Taps = [.. network.TapUnits.Select((_, unit) => (double)(plan.Taps.GetValueOrDefault(unit)?[step] ?? 0))],
            CapacitorShares =
            [
                .. network.Capacitors.Select(
                    (_, bank) => (double)(plan.Capacitors.GetValueOrDefault(bank)?[step] ?? 0)
                ),
            ],
        };
        linear = ThreePhaseFlow.Solve(network, study.Limits, state);
    }

    public bool IsFeasible =>
        linear.IsWithinLimits
        && Enumerable.Range(0, 3).All(phase => linear.SupplyKva(state.Roots[0].Node, phase).Magnitude < BalanceKva);

    /// <summary>Null when the power flow does not converge.</summary>
    public AcStep? Ac()
    {
        var nodes = island.Nodes.ToDictionary(node => study.Radial.Nodes[node].Bus);
        var flow = AcCheck.Solve(study.Feeder with { Sources = [] }, Operating(nodes));
        if (!flow.Converged)
        {
            return null;
        }

        // Behind a delta winding a phase's voltage to ground means nothing.
        var voltages = flow
            .Voltages.Where(each =>
                each.IsLive && (study.Feeder.Buses[each.Bus].IsGrounded || nodes[each.Bus] == state.Roots[0].Node)
            )
            .ToList();
        var outOfRange = voltages.Where(each =>
            each.Pu < study.Limits.MinPu[nodes[each.Bus]] - TolerancePu
            || each.Pu > study.Limits.MaxPu[nodes[each.Bus]] + TolerancePu
        );
        var overloaded = flow.Loadings.Where(line => line.Share > AllowedLoading(line.Line) + LoadingTolerance);
        return new AcStep(
            voltages.Min(each => each.Pu),
            voltages.Max(each => each.Pu),
            flow.Loadings.Select(line => line.Share / AllowedLoading(line.Line)).DefaultIfEmpty().Max(),
            flow.LossKw,
            voltages.Max(each => Math.Abs(each.Pu - LinearPu(nodes[each.Bus], each.Phase - 1))),
            [
                .. outOfRange.Select(each => $"bus {each.Bus}").Distinct(),
                .. overloaded.Select(line => $"line {line.Line}"),
                .. OverloadedFormer(flow.LossKw),
            ]
        );
    }

    // The unit that holds the voltage makes up the losses.
    private IEnumerable<string> OverloadedFormer(double lossKw) =>
        study.Units[island.Former!.Value].Rating is var unit && formerKw + lossKw > (1 + LoadingTolerance) * unit.Kw
            ? [$"unit {unit.Name}"]
            : [];

    // The conductors of a service are not numbered by the primary phases that feed it.
    private double LinearPu(int node, int phase) =>
        study.Network.PhasesAt(node) is var phases && phases.Contains(phase)
            ? linear.Pu(node, phase)
            : phases.Average(primary => linear.Pu(node, primary));

    private double AllowedLoading(string line) =>
        study.Radial.Lines[study.Feeder.Lines.IndexOf(line)].Branch is { } branch
        && double.IsFinite(study.Limits.RatingKva[branch])
            ? study.Limits.RatingKva[branch] / study.Radial.Branches[branch].RatingKva
            : 1;

    private OperatingState Operating(Dictionary<string, int> nodes)
    {
        var (radial, network) = (study.Radial, study.Network);
        return new OperatingState
        {
            DeadBuses = [.. study.Feeder.Buses.Names.Where(bus => !nodes.ContainsKey(bus))],
            LoadMultipliers = radial
                .Loads.Index()
                .ToDictionary(load => load.Item.Name, load => state.LoadShares[load.Index]),
            GridFormers = [new GridFormer(radial.Nodes[state.Roots[0].Node].Bus, state.Roots[0].Pu)],
            Injections = [.. state.Injections.Select(InjectionOf)],
            HeldTaps = network
                .TapUnits.SelectMany((unit, index) => unit.Regulators.Select(name => (name, (int)state.Taps![index])))
                .ToDictionary(),
            HeldCapacitors = network
                .Capacitors.Select((bank, index) => (bank.Name, state.CapacitorShares![index] > 0))
                .ToDictionary(),
        };
    }

    private Injection InjectionOf(PhaseInjection injection)
    {
        var node = study.Radial.Nodes[injection.Node];
        return new Injection(
            node.Bus,
            injection.Kw,
            injection.Kvar,
            study.Feeder.Buses[node.Bus].Phases == node.Phases ? injection.Phases : Phases.All
        );
    }
}
