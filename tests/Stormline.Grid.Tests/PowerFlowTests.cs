using System.Numerics;

namespace Stormline.Grid.Tests;

public class PowerFlowTests
{
    private const string Regulator = """
        New Transformer.reg buses=[s r] kvs=[12.47 12.47] kvas=[1e4 1e4] xhl=0.001 %loadloss=0
        New Line.a r b r1=2 x1=0 r0=2 x0=0 c1=0 c0=0 units=km
        New Load.b bus=b kw=3000 pf=1 model=5
        New RegControl.reg reg 2 ptratio=(12470 3 sqrt / 120 /) band=1
        """;

    // The IEEE 4-node test feeder, stepping down to a balanced load, and the voltages published for its far end.
    [Theory]
    [InlineData("wye", 1918, -9.1, 2061, 1981)]
    [InlineData("delta", 1920, -39.1, 2054, 1986)]
    public void MatchesTheIeee4NodeFeeder(string primary, double a, double angleA, double b, double c)
    {
        var far = Solve(
            $"""
            Set EarthModel=Carson
            New WireData.p rac=0.306 gmrac=0.0244 diam=0.721 runits=mi gmrunits=ft radunits=in
            New WireData.n like=p rac=0.592 gmrac=0.00814 diam=0.563
            New LineSpacing.four nconds=4 x=[0 2.5 7 4] h=[28 28 28 24]
            New LineSpacing.three nconds=3 x=[0 2.5 7] h=[28 28 28]
            New Line.high s n2 length=2000 units=ft
            ~ {(primary == "wye" ? "spacing=four wires=[p p p n]" : "spacing=three wires=[p p p]")}
            New Transformer.t buses=[n2 n3] conns=[{primary} wye] kvs=[12.47 4.16] kva=6000 %loadloss=1 xhl=6
            New Line.low n3 n4 length=2500 units=ft spacing=four wires=[p p p n]
            New Load.far bus=n4 kv=4.16 kw=5400 pf=0.9 vminpu=0.7
            """
        )
            .Voltages.Where(voltage => voltage.Bus == "n4")
            .ToList();

        Assert.Equal([a, b, c], far.Select(voltage => voltage.Pu * 4160 / Math.Sqrt(3)), (x, y) =>
            Math.Abs(x - y) < 1.5
        );
        Assert.Equal(angleA, far[0].AngleDeg, 0.06);
    }

    [Theory]
    [InlineData("conns=[delta wye]", -30)]
    [InlineData("conns=[wye delta]", -30)]
    [InlineData("conns=[delta wye] leadlag=euro", 30)]
    [InlineData("conns=[delta delta]", 0)]
    public void TheLowSideOfADeltaWyeBankLags(string properties, double angleDeg) =>
        Assert.Equal(
            angleDeg,
            Solve($"New Transformer.t buses=[s x] kvs=[12.47 4.16] {properties}").Voltages[3].AngleDeg,
            0.01
        );

    [Fact]
    public void AnOpenDeltaOfTwoRegulatorsRaisesAllThreeLineVoltages()
    {
        var feeder = Feeders.Read(
            """
            New Transformer.ab phases=1 buses=[s.1.2 r.1.2] conns=[delta delta] kvs=[12.47 12.47] xhl=0.01
            New Transformer.cb like=ab buses=[s.3.2 r.3.2]
            New Line.common s.2 r.2 phases=1 switch=yes
            New RegControl.ab ab 2 vreg=126 band=0.5 ptratio=(12470 120 /)
            New RegControl.cb like=ab transformer=cb
            New Load.r bus=r conn=delta kw=100
            """
        );

        var range = AcCheck.Run(feeder, new OperatingState()).Voltages.Single(voltage => voltage.Bus == "r");

        Assert.Equal([1.05, 1.05], [range.LowestPu, range.HighestPu], (x, y) => Math.Abs(x - y) < 1e-3);
    }

    [Fact]
    public void AHighLegDeltaIsJudgedBetweenItsPhases()
    {
        var feeder = Feeders.Read(
            """
            New Transformer.lights phases=1 windings=3 buses=[s.1 x.1.0 x.0.2] kvs=[7.2 .12 .12] xhl=2 xht=2 xlt=1.4
            New Transformer.power phases=1 buses=[s.3 x.3.1] kvs=[7.2 .24]
            Set VoltageBases=[12.47 .24]
            """
        );

        var range = AcCheck.Run(feeder, new OperatingState()).Voltages.Single(voltage => voltage.Bus == "x");

        Assert.Equal([1, 1], [range.LowestPu, range.HighestPu], (double x, double y) => Math.Abs(x - y) < 1e-3);
    }

    [Fact]
    public void ACentreTapGivesTwoOppositeVoltagesAndTheDropOfItsTests()
    {
        var secondary = Solve(
            """
            New XfmrCode.pole phases=1 windings=3 kvs=[(12.47 3 sqrt /) .12 .12]
            ~ kvas=[50 50 50] %rs=[.6 1.2 1.2] xhl=2 xht=2 xlt=1.4
            New Transformer.t xfmrcode=pole buses=[s.1 x.1.0 x.0.2]
            New Load.half bus=x.1 phases=1 kv=0.12 kw=50 pf=1 model=2
            """
        )
            .Voltages.Where(voltage => voltage.Bus == "x")
            .ToList();

        Assert.Equal(1 / new Complex(1.018, 0.02).Magnitude, secondary[0].Pu, 1e-5);
        Assert.Equal(180, Math.Abs(secondary[1].AngleDeg - secondary[0].AngleDeg), 1.0);
    }

    [Theory]
    [InlineData("model=1", 0.96, 1, 1)]
    [InlineData("model=2", 0.96, 0.9216, 0.9216)]
    [InlineData("model=3", 0.96, 1, 0.9216)]
    [InlineData("model=4 cvrwatts=0.5 cvrvars=3", 0.96, 0.979796, 0.884736)]
    [InlineData("model=5", 0.96, 0.96, 0.96)]
    [InlineData("model=8 zipv=[.5 .5 0 0 0 1 .6]", 0.96, 0.9408, 1)]
    [InlineData("model=8 zipv=[.5 .5 0 0 0 1 .99]", 0.96, 0, 0)]
    [InlineData("model=1 vmaxpu=1", 1.1, 1.21, 1.21)]
    [InlineData("model=1", 0.4, 0.16, 0.16)]
    public void ALoadFollowsItsModel(string properties, double pu, double kwShare, double kvarShare)
    {
        var supply = Solve(
            FormattableString.Invariant($"~ pu={pu}\nNew Load.a bus=s kw=1000 kvar=500 {properties}")
        ).Supplies[0];

        Assert.Equal(1000 * kwShare, supply.Kw, 0.01);
        Assert.Equal(500 * kvarShare, supply.Kvar, 0.01);
    }

    // The line drops 4.63 V on the 120 V scale, and a step is 0.75 V.
    [Theory]
    [InlineData("vreg=123", 4)]
    [InlineData("vreg=123 band=4", 2)]
    [InlineData("vreg=140", 16)]
    [InlineData("vreg=120 bus=b", 6)]
    [InlineData("vreg=120 ctprim=100 r=(2 100 * 60 /)", 6)]
    [InlineData("vreg=120 ctprim=100 r=9 ldc_z=(2 100 * 60 /)", 6)]
    [InlineData("vreg=120 bus=b remoteptratio=50 ptratio=(12470 3 sqrt / 120 /)", 6)]
    [InlineData("vreg=130 vlimit=123.1", 4)]
    [InlineData("vreg=123 tapnum=-3\nSet controlmode=off", -3)]
    [InlineData("vreg=123 maxtapchange=0", 0)]
    public void ARegulatorStopsInsideItsBand(string properties, int tap)
    {
        var flow = Solve($"{Regulator} {properties}");

        Assert.Equal((tap, true), (flow.Taps["reg"], flow.ControlsSettled));
    }

    [Theory]
    [InlineData("reversible=yes revneutral=yes", 0)]
    [InlineData("cogen=yes revvreg=117 revband=1", -4)]
    public void ARegulatorChangesItsAimUnderReversePower(string properties, int tap) =>
        Assert.Equal(
            tap,
            Solve($"{Regulator} vreg=126 tapnum=8 {properties}\nNew Generator.g bus=r kw=5000 pf=1").Taps["reg"]
        );

    [Theory]
    [InlineData("type=kvar on=250 off=-100", 3)]
    [InlineData("type=kvar on=250 off=-100 voltoverride=yes vmin=100 vmax=119", 0)]
    [InlineData("type=voltage on=118 off=126", 1)]
    [InlineData("type=voltage on=121 off=126", 4)]
    [InlineData("type=current ctratio=1 on=200 off=100", 0)]
    [InlineData("type=pf on=0.9 off=-0.99", 2)]
    [InlineData("on=0.9 off=-0.99 type=pf", 3)]
    [InlineData("type=pf on=0.9 off=-0.99 pctminkvar=90\nCapacitor.c.states=[0 0 0 0]", 0)]
    [InlineData("type=voltage on=121 off=126 voltoverride=yes vmax=119", 4)]
    public void ACapacitorFollowsItsControl(string properties, int steps) =>
        Assert.Equal(
            steps,
            Solve(
                $"""
                New Line.a s b switch=yes
                New Load.b bus=b kw=1000 kvar=1000
                New Capacitor.c b kvar=1200 numsteps=4 states=[1 0 0 0]
                New CapControl.c Line.a 1 c {properties}
                """
            ).CapacitorSteps["c"]
        );

    [Theory]
    [InlineData("length=1 units=km")]
    [InlineData("length=1 units=ft")]
    public void AControlFindsItsLineWhateverThatIsTakenFor(string properties)
    {
        var feeder = Feeders.Read(
            $"New Line.a s b {properties}\nNew Capacitor.c b\nNew CapControl.c Line.a 1 c kvar on=100 off=-100"
        );

        Assert.Equal(0, PowerFlow.Solve(feeder).CapacitorSteps["c"]);
        Assert.Equal(0, AcCheck.Solve(feeder, new OperatingState { ClosedTies = ["a"] }).CapacitorSteps["c"]);
    }

    [Fact]
    public void SaysWhenControlsHunt() =>
        Assert.False(
            Solve(
                """
                New Line.a s b switch=yes
                New Load.b bus=b kw=1000 kvar=300
                New Capacitor.c b kvar=1200
                New CapControl.c Line.a 1 c kvar on=100 off=-100
                """
            ).ControlsSettled
        );

    [Fact]
    public void ParallelLinesShareTheLoadByTheirImpedances()
    {
        var loadings = Solve(
            "New Line.a s b length=1 units=km\nNew Line.b s b length=3 units=km\nNew Load.b bus=b kw=4000"
        ).Loadings;

        Assert.Equal(3, loadings[0].Amps / loadings[1].Amps, 1e-3);
    }

    [Fact]
    public void AnOpenConductorKillsItsPhaseOnly()
    {
        var flow = Solve("New Line.a s b units=km\nNew Load.b bus=b kw=300 pf=1\nOpen Line.a 1 2");

        Assert.Equal(
            [true, false, true],
            flow.Voltages.Where(voltage => voltage.Bus == "b").Select(voltage => voltage.IsLive)
        );
        Assert.Equal(200, flow.Supplies[0].Kw, 0.1);
        Assert.Equal(["b"], flow.UnfedLoads);
    }

    // The first value is OpenDSS's. The others solve |V|^4 - (1 + 2RP)|V|^2 + |ZP|^2 = 0 for the balanced circuit.
    [Theory]
    [InlineData("New Load.u bus1=b.1 phases=1 kv=7.2 kw=200\nNew Generator.g bus1=c kv=0.48 kw=600 pf=1", 1.0102)]
    [InlineData("New Load.u bus1=b.1 phases=1 kv=7.2 kw=0.1\nNew Generator.g bus1=c kv=0.48 kw=600 pf=1", 1.0124)]
    [InlineData("New Load.u bus1=b.1 phases=1 kv=7.2 kw=0.1\nNew Load.c bus1=c kv=0.48 kw=600 pf=1", 0.9846)]
    public void AWyeBehindADeltaWindingHasItsVoltageBetweenPhases(string elements, double pu)
    {
        var far = Solve(
            $"""
            ~ r1=0.1 x1=0.4 r0=0.2 x0=0.8
            New Line.f bus1=s bus2=b r1=0.3 x1=0.6 r0=0.7 x0=1.9 c1=0 c0=0 length=4 units=km
            New Transformer.x buses=[b c] conns=[delta delta] kvs=[12.47 0.48] kvas=[750 750] xhl=5 %loadloss=1.1
            {elements}
            """
        )
            .Voltages.Where(voltage => voltage.Bus == "c")
            .ToList();

        Assert.Equal(pu, (far[0].PhasorPu - far[1].PhasorPu).Magnitude / Math.Sqrt(3), 3e-4);
    }

    [Theory]
    [InlineData("delta", "wye", "x")]
    [InlineData("delta", "delta", "")]
    [InlineData("wye", "wye", "")]
    public void OnlyAWyeBehindADeltaFloats(string winding, string unit, string buses)
    {
        var feeder = Feeders.Read(
            $"New Transformer.t buses=[s x] conns=[wye {winding}]\nNew Generator.g bus1=x conn={unit}"
        );

        Assert.Equal(buses, string.Join(' ', FloatingWyes.Buses(feeder)));
    }

    [Fact]
    public void ARegulatorFedFromItsRegulatedSideRunsAwayButNotInAPlansCheck()
    {
        var feeder = Feeders.Read(
            """
            New Transformer.reg buses=[r s] kvs=[12.47 12.47] kvas=[1e4 1e4] xhl=0.001
            New RegControl.reg reg 2 vreg=125
            New Load.r bus=r kw=500
            """
        );

        var flow = PowerFlow.Solve(feeder);

        Assert.Equal((16, "reg"), (flow.Taps["reg"], Assert.Single(flow.RunawayRegulators)));
        Assert.Equal(1, AcCheck.Run(feeder, new OperatingState()).Voltages.Min(bus => bus.LowestPu), 1e-3);
    }

    // Two of the regulator banks of IEEE 9500 are fed backwards, and run away.
    [Theory]
    [InlineData("ieee9500/ieee9500_base.dss", 0.88)]
    [InlineData("iowa240/network.iowa240.dss", 0.95)]
    [InlineData("epri-ckt5/Master_ckt5.dss", 0.93)]
    [InlineData("greensboro/uhs13_1247/Master.dss", 0.95)]
    [InlineData("greensboro/uhs9_1247/uhs9_1247--udt13714/Master.dss", 0.95)]
    public void AUtilityFeederConvergesAsItIsWritten(string master, double lowestPu)
    {
        var feeder = Feeders.Public(master);

        var flow = PowerFlow.Solve(feeder);

        Assert.Equal((true, true, 0), (flow.Converged, flow.ControlsSettled, flow.UnfedLoads.Count));
        Assert.All(flow.Voltages.Where(each => each.IsLive && feeder.Buses[each.Bus].IsGrounded), voltage =>
            Assert.InRange(voltage.Pu, lowestPu, 1.06)
        );
    }

    private static PowerFlowResult Solve(string script)
    {
        var flow = PowerFlow.Solve(Feeders.Read(script));
        Assert.True(flow.Converged);
        return flow;
    }
}
