using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Optimization.Linear;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Testing;

namespace Stormline.Studies.Tests.ThreePhase;

public sealed class ThreePhaseTests
{
    private const string Ieee123 = "ieee123/IEEE123Switches.dss";

    [Theory]
    [InlineData(Ieee123, 0.5, 0.003)]
    [InlineData(Ieee123, 1.0, 0.01)]
    [InlineData("ieee13/IEEE13Nodeckt.dss", 0.5, 0.006)]
    public void VoltagesAreNearTheAcFlows(string master, double level, double tolerancePu)
    {
        var (feeder, network, limits) = Read(master);
        var taps = network.TapUnits.Select(_ => 2.0).ToList();
        var state = RadialState.Undamaged(network.Radial, [.. feeder.Loads.Select(_ => level)]) with
        {
            Taps = taps,
            CapacitorShares = [.. network.Capacitors.Select(_ => 1.0)],
        };

        var flow = ThreePhaseFlow.Solve(network, limits, state);
        var ac = AcCheck.Solve(
            feeder,
            new OperatingState
            {
                LoadMultipliers = feeder.Loads.ToDictionary(load => load.Name, _ => level),
                HeldTaps = feeder.Regulators.ToDictionary(regulator => regulator.Name, _ => 2),
            }
        );

        var nodes = network.Radial.Nodes.Index().ToDictionary(node => node.Item.Bus, node => node.Index);
        var errors = ac
            .Voltages.Where(each => each.IsLive && feeder.Buses[each.Bus].IsGrounded)
            .Select(each => Math.Abs(each.Pu - flow.Pu(nodes[each.Bus], each.Phase - 1)));
        Assert.InRange(errors.Max(), 0, tolerancePu);
    }

    [Theory]
    [InlineData(Ieee123)]
    [InlineData("ieee13/IEEE13Nodeckt.dss")]
    [InlineData("ieee34/ieee34Mod1.dss")]
    public void TheUndamagedFeederKeepsTheWidenedLimitsInBothForms(string master)
    {
        var (feeder, network, limits) = Read(master);
        var state = RadialState.Undamaged(network.Radial, [.. feeder.Loads.Select(_ => 1.0)]);
        var model = new LinearModel();
        var rows = new ThreePhaseRows(model, network, limits, Terms(model, state));

        var solution = ModelSolver.Solve(model, SolveLimits.None, TestContext.Current.CancellationToken);

        Assert.True(ThreePhaseFlow.Solve(network, limits, state).IsWithinLimits);
        Assert.Equal(feeder.TotalKw, solution[rows.Supply(0).Kw], 1e-2);
    }

    [Fact]
    public void RowsAndSweepAgreeOnAnIslandFedThroughATie()
    {
        var (feeder, network, limits) = Read(Ieee123);
        var radial = network.Radial;
        int NodeOf(string bus) => Array.FindIndex(radial.Nodes, node => node.Bus == bus);
        var conducts = radial
            .Branches.Select(branch => branch.Name.ToUpperInvariant() is not ("SW3" or "SW8"))
            .ToList();
        var state = new RadialState(conducts, [new IslandRoot(NodeOf("72"))], [.. feeder.Loads.Select(_ => 0.3)])
        {
            Injections =
            [
                new PhaseInjection(NodeOf("44"), 300, 100),
                new PhaseInjection(NodeOf("55"), 90, 0, Phases.A),
            ],
            Taps = [.. network.TapUnits.Select(_ => -1.0)],
            CapacitorShares = [.. network.Capacitors.Select(_ => 0.5)],
        };
        var model = new LinearModel();
        var rows = new ThreePhaseRows(model, network, limits, Terms(model, state));

        var flow = ThreePhaseFlow.Solve(network, limits, state);
        var solution = ModelSolver.Solve(model, SolveLimits.None, TestContext.Current.CancellationToken);

        Assert.True(flow.IsWithinLimits);
        Assert.All(Enumerable.Range(0, radial.Nodes.Length), node =>
            Assert.All(network.PhasesAt(node), phase =>
                Assert.Equal(flow.Pu(node, phase), Math.Sqrt(solution[rows.SquaredPu(node, phase)]), 1e-6)
            )
        );
    }

    [Fact]
    public void BothFormsRefuseAnOverload()
    {
        var (feeder, network, limits) = Read(Ieee123);
        var state = RadialState.Undamaged(network.Radial, [.. feeder.Loads.Select(_ => 1.2)]);
        var model = new LinearModel();
        _ = new ThreePhaseRows(model, network, limits, Terms(model, state));

        Assert.NotEmpty(ThreePhaseFlow.Solve(network, limits, state).OverloadedBranches);
        Assert.Equal(
            SolveStatus.Infeasible,
            ModelSolver.Solve(model, SolveLimits.None, TestContext.Current.CancellationToken).Status
        );
    }

    // Branch states are variables held at their values, so that the rows for a switch are the ones tested.
    private static StepTerms Terms(LinearModel model, RadialState state) =>
        new(
            [.. state.Conducts.Select(on => on ? model.Continuous(1, 1) : model.Continuous(0, 0))],
            [.. state.Roots.Select(root => new RootTerm(root.Node, 1, root.Pu))],
            [.. state.LoadShares.Select(share => (Expression)share)]
        )
        {
            Injections =
            [
                .. state.Injections.Select(each => new InjectionTerm(each.Node, each.Kw, each.Kvar, each.Phases)),
            ],
            Taps = state.Taps?.Select(tap => (Expression)tap).ToList(),
            CapacitorShares = state.CapacitorShares?.Select(share => (Expression)share).ToList(),
        };

    private static (Feeder Feeder, ThreePhaseNetwork Network, Limits Limits) Read(string master)
    {
        var files = new DiskFiles(TestPaths.Shared("data/feeders"));
        var feeder = DssReader.Read(files.Open(master, "feeder"), files);
        var network = ThreePhaseNetwork.Of(feeder, NetworkBuilder.Build(feeder, new HashSet<int>(), 150, []));
        return (feeder, network, PhaseLimits.Widened(network, new VoltageOptions()));
    }
}
