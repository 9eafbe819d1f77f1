namespace Stormline.Grid.Tests;

public class AcCheckTests
{
    private const double BaseVolts = 12470 / 1.7320508075688772;

    // s - regulator - r - a - b, with a one-phase lateral from b to c and a one-phase tie from s to b.
    private static readonly Feeder Feeder = Feeders.Read(
        """
        New Transformer.reg buses=[s r] kvs=[12.47 12.47] kvas=[1e5 1e5] xhl=0.0001 %loadloss=0
        New RegControl.reg transformer=reg winding=2 vreg=124 band=0.8 ptratio=60
        New LineCode.wire r1=2 x1=0 r0=2 x0=0 c1=0 c0=0 units=kft normamps=100
        New Line.ra r a wire 1
        New Line.ab a b wire 1
        New Line.bc b.1 c.1 wire 1 phases=1
        New Line.tie s.1 b.1 wire 1 phases=1 enabled=no
        New Load.a bus1=a kw=900 pf=1 vminpu=0 vlowpu=0
        New Load.b bus1=b kw=300 pf=1
        New Load.c bus1=c.1 phases=1 kv=7.2 kw=500 pf=1
        """
    );

    [Fact]
    public void TheNormalStateIsThePowerFlow()
    {
        var check = AcCheck.Run(Feeder, new OperatingState());

        Assert.Equal(
            ("c", PowerFlow.Solve(Feeder).Voltages.Min(voltage => voltage.Pu)),
            (Lowest(check).Bus, Lowest(check).LowestPu)
        );
        Assert.Equal("r", check.Voltages.MaxBy(voltage => voltage.HighestPu)?.Bus);
        Assert.Equal("ra", check.Loadings.MaxBy(loading => loading.Share)?.Line);
    }

    [Fact]
    public void AnIslandHasTheVoltageAndLoadingOfTheClosedForm()
    {
        var state = new OperatingState
        {
            DeadBuses = ["S", "R", "C"],
            GridFormers = [new GridFormer("B")],
            LoadMultipliers = new Dictionary<string, double> { ["A"] = 2 },
            Injections = [new Injection("A", 300, 0)],
        };

        var (check, flow) = (AcCheck.Run(Feeder, state), AcCheck.Solve(Feeder, state));

        var volts = FarVolts(watts: 500_000, ohms: 2);
        Assert.Equal("a", Lowest(check).Bus);
        Assert.Equal(volts / BaseVolts, Lowest(check).LowestPu, 1e-6);
        Assert.Equal(500_000 / volts / 100, check.Loadings.Max(loading => loading.Share), 1e-5);
        Assert.Equal(300 + 1500 * BaseVolts / volts, flow.Supplies.Sum(supply => supply.Kw), 0.01);
        Assert.Empty(flow.UnfedLoads);
    }

    [Fact]
    public void ABackFedRegulatorStandsInNeutral()
    {
        var beyond = Feeders.Read(
            """
            New Line.head s h switch=yes
            New Transformer.reg buses=[h r] kvs=[12.47 12.47] taps=[1 1.05] xhl=0.01
            New RegControl.reg transformer=reg winding=2 vreg=126 ptratio=60
            New Load.h bus1=h kw=10
            """
        );

        var check = AcCheck.Run(
            beyond,
            new OperatingState { OpenLines = ["head"], GridFormers = [new GridFormer("r")] }
        );

        Assert.Equal(1, check.Voltages.Single(voltage => voltage.Bus == "h").LowestPu, 1e-3);
    }

    [Fact]
    public void AOnePhaseTieFeedsItsOwnPhaseAndNamesTheLoadsThatItCannot()
    {
        var state = new OperatingState { OpenLines = ["ab"], ClosedTies = ["TIE"] };

        var shed = state with { LoadMultipliers = new Dictionary<string, double> { ["b"] = 0 } };

        Assert.Equal(FarVolts(watts: 500_000, ohms: 4) / BaseVolts, Lowest(AcCheck.Run(Feeder, shed)).LowestPu, 1e-6);
        Assert.Empty(AcCheck.Solve(Feeder, shed).UnfedLoads);
        Assert.Equal(["b"], AcCheck.Solve(Feeder, state).UnfedLoads);
    }

    [Fact]
    public void ALoadBeyondTheNoseDoesNotConverge() =>
        Assert.False(
            AcCheck
                .Run(Feeder, new OperatingState { LoadMultipliers = new Dictionary<string, double> { ["a"] = 40 } })
                .Converged
        );

    [Fact]
    public void ABlackoutHasNoVoltagesOrLoadings()
    {
        var check = AcCheck.Run(Feeder, new OperatingState { DeadBuses = [.. Feeder.Buses.Names] });

        Assert.True(check is { Converged: true, Voltages: [], Loadings: [] });
    }

    [Fact]
    public void Ieee123CanBeFedBackwardsThroughItsTie()
    {
        var feeder = Feeders.Public("ieee123/IEEE123Switches.dss");

        var check = AcCheck.Run(
            feeder,
            new OperatingState
            {
                OpenLines = ["Sw4"],
                ClosedTies = ["Sw7"],
                LoadMultipliers = feeder.Loads.ToDictionary(load => load.Name, _ => 0.5),
            }
        );

        Assert.Equal(feeder.Buses.Count, check.Voltages.Count);
        Assert.All(check.Voltages, voltage => Assert.InRange(voltage.LowestPu, 0.95, 1.05));
        Assert.Equal(
            check.Voltages.Single(each => each.Bus == "160r").LowestPu,
            check.Voltages.Single(each => each.Bus == "160").LowestPu,
            1e-4
        );
    }

    private static BusVoltage Lowest(AcCheckResult check) => check.Voltages.MinBy(voltage => voltage.LowestPu)!;

    // The far voltage of a resistance that feeds a constant power: V² - V0 V + P R = 0.
    private static double FarVolts(double watts, double ohms) =>
        (BaseVolts + Math.Sqrt(BaseVolts * BaseVolts - 4 * watts * ohms)) / 2;
}
