using System.Numerics;

namespace Stormline.Grid.Tests;

/// <summary>Transformers, capacitors, reactors and line codes, with the voltages that OpenDSS finds.</summary>
public sealed class SeriesCaseTests
{
    private const string Source = "New Circuit.t bus1=s basekv=12.47 r1=0.1 x1=0.4 r0=0.2 x0=0.8\n";
    private const string Line = "New Line.f s b r1=0.3 x1=0.6 r0=0.7 x0=1.9 c1=0 c0=0 length=4 units=km\n";
    private const string Load = "New Load.a bus1=b kw=1500 kvar=600 vminpu=0.7\n";
    private const string LowLoad = "New Load.c bus1=c kv=0.48 kw=400 kvar=200 vminpu=0.7\n";
    private const string Plain = "buses=[b c] kvs=[12.47 0.48] kvas=[500 500]";

    [Theory]
    [InlineData(Line + Load + "New Capacitor.k bus1=b numsteps=3 kvar=600", "b.3", 1.00888, 117.88, "first kvar")]
    [InlineData(Line + Load + "New Capacitor.k b kvar=1800\nOpen Capacitor.k 1 2", "b.3", 1.01447, 116.56, null)]
    [InlineData(Line + Load + "New Capacitor.k bus1=b kvar=1800 r=30", "b.3", 0.99988, 117.39, null)]
    [InlineData(
        Load
            + """
            New LineCode.c rmatrix=[0.4|0.1 0.4|0.1 0.1 0.4] xmatrix=[1|0.4 1|0.4 0.4 1] c1=0 c0=0 units=km
            New Line.f bus1=s bus2=b linecode=c length=4 linetype=oh
            """,
        "b.1",
        0.99332,
        -0.42,
        "master.dss:3: As in OpenDSS, c1 of LineCode.c undoes the rmatrix"
    )]
    [InlineData(Line + "New Reactor.k b c z=[0 1] r=2\nNew Load.c bus1=c kw=1500 model=2", "c.1", 0.95075, -1.06, null)]
    [InlineData(
        Line
            + """
            New Transformer.r buses=[b c] kvs=[12.47 12.47] kvas=[5000 5000] xhl=0.1 %loadloss=0.01
            New Load.c bus1=c kw=2000 kvar=900 vminpu=0.7
            New RegControl.r transformer=r tapnum=7 winding=2 maxtapchange=0
            """,
        "c.3",
        0.92473,
        118.28,
        "master.dss:5: As in OpenDSS, tapnum of RegControl.r sets the tap of winding 1"
    )]
    [InlineData(
        Line
            + LowLoad
            + """
            New XfmrCode.k kvs=[12.47 0.48] kvas=[500 500] xhl=4
            New Transformer.x buses=[b c] taps=[1 1.05] conns=[delta wye] xfmrcode=k
            """,
        "c.1",
        0.97243,
        -2.12,
        "xfmrcode of Transformer.x undoes the taps"
    )]
    [InlineData(
        Line + LowLoad + $"New Transformer.x %loadloss=3 windings=2 {Plain} xhl=4",
        "c.3",
        0.97243,
        117.88,
        "windings of Transformer.x undoes the %loadloss"
    )]
    [InlineData(Line + LowLoad + $"New Transformer.x {Plain} xhl=0 %loadloss=1", "c.3", 0.95312, null, "taken as 7%")]
    [InlineData(
        Line
            + """
            New Transformer.p conns=[wye delta] kvs=[12.47 12.47] buses=[b.1.2.3.4 m] kvas=[3000 3000] xhl=0.1
            New Transformer.q conns=[wye delta] kvs=[12.47 12.47] buses=[c.1.2.3.4 m] kvas=[3000 3000] xhl=0.1
            New Transformer.n phases=1 kvs=[7.2 7.2] buses=[b.4.0 c.4.0] kvas=[500 500] xhl=0.1
            New Load.c phases=1 bus1=c.1 kv=7.2 kw=80 pf=1
            """,
        "c.2",
        1.00341,
        -119.99,
        null
    )]
    public void GivesTheVoltageOfOpenDss(string script, string node, double pu, double? angleDeg, string? warning)
    {
        var feeder = Feeders.ReadWhole(Source + script);

        var voltage = At(feeder, node);

        Assert.Equal(pu, voltage.Pu, 2e-5);
        Assert.Equal(angleDeg ?? voltage.AngleDeg, voltage.AngleDeg, 0.01);
        AssertWarns(warning, feeder);
    }

    [Fact]
    public void UnitsWiredAsAutotransformersStepTheBaseDown()
    {
        var feeder = Feeders.ReadWhole(
            """
            New Circuit.t bus1=s basekv=12.47
            New Transformer.a1 phases=1 buses=[m.1.4 m.4.0] kvs=[4.798 2.402] kvas=[500 500] xhl=3
            New Transformer.a2 like=a1 buses=[m.2.5 m.5.0]
            New Transformer.a3 like=a1 buses=[m.3.6 m.6.0]
            New Line.h bus1=s bus2=m.1.2.3 switch=y
            New Line.l bus1=m.4.5.6 bus2=c switch=y
            New Load.c bus1=c kv=4.16 kw=300
            New Line.tie c d switch=y enabled=no
            New Transformer.spare buses=[d e] kvs=[4.16 0.48]
            Set VoltageBases=[115 12.47 4.16 0.48 0.208]
            """
        );

        Assert.Equal(0.99809, At(feeder, "c.3").Pu, 2e-5);
        Assert.Equal([12.47, 12.47, 4.16, 4.16, 0.48], feeder.Buses.Select(bus => bus.BaseKv));
        AssertWarns(null, feeder);
    }

    [Fact]
    public void ABoosterRaisesTheBase()
    {
        var feeder = Feeders.Read(
            """
            New Transformer.up phases=1 buses=[s.2 x.4.2] kvs=[7.2 12.72]
            New Line.common s.2 x.2 phases=1 switch=y
            New Line.out x.4 c.2 phases=1 switch=y
            Set VoltageBases=[12.47 34.5]
            """
        );

        Assert.Equal(34.5, feeder.Buses["c"].BaseKv);
    }

    [Fact]
    public void APartWithNoSourceTakesItsVoltagesFromItsTransformers()
    {
        var feeder = Feeders.Read("New Transformer.t buses=[x y] kvs=[0.48 4.16]\nNew Load.x bus1=x kv=0.48");

        Assert.Equal([12.47, 0.48, 4.16], feeder.Buses.Select(bus => bus.BaseKv));
    }

    // The 330 MVA test unit of OpenDSS, whose published voltage at full load is 0.9488 p.u. at -4.3°.
    [Fact]
    public void AnAutoTransWithATertiaryHasItsPublishedDrop()
    {
        var feeder = Feeders.ReadWhole(
            """
            New Circuit.t bus1=h basekv=345 mvasc3=2e6 mvasc1=2e6
            New AutoTrans.a windings=3 buses=[h x t] conns=[series wye delta] kvs=[345 161 13.8] xhx=7.23 xht=24.45
            ~ xxt=28.45 kvas=[330e3 330e3 72e3] %rs=[0.0493 0.0556 1.4503]
            New Load.x bus1=x kv=161 kw=330e3 pf=0.85
            """
        );

        var voltage = At(feeder, "x.1");

        Assert.Equal((0.9488, -4.3), (Math.Round(voltage.Pu, 4), Math.Round(voltage.AngleDeg, 1)));
    }

    // One autotransformer, as the class has it and as two windings in series. Its impedance is (1 - 2.4/7.2) of
    // theirs, on a rating that is larger by the inverse of that. A tap shifts that share a little.
    [Theory]
    [InlineData("1 1", 1e-6)]
    [InlineData("1.05 1", 3e-4)]
    [InlineData("1 0.95", 3e-4)]
    public void AnAutoTransIsItsTwoWindingsInSeries(string taps, double tolerance)
    {
        const string Served = "\nNew Load.c bus1=c.1 phases=1 kv=2.4 kw=200 model=2\nSet VoltageBases=[12.47 4.16]";
        var byClass = Feeders.Read(
            "New AutoTrans.a phases=1 buses=[s.1 c.1] conns=[s w] kvs=[7.2 2.4] kva=750 xhx=2 %loadloss=0"
                + $" taps=[{taps}]{Served}"
        );
        var byHand = Feeders.Read(
            $"""
            New Transformer.a phases=1 buses=[s.1.4 s.4.0] kvs=[4.8 2.4] kva=500 xhl=3 %loadloss=0 taps=[{taps}]
            New Line.out s.4 c.1 phases=1 r1=0 x1=0
            """ + Served
        );

        Assert.Equal(0, (At(byClass, "c.1").PhasorPu - At(byHand, "c.1").PhasorPu).Magnitude, tolerance);
        AssertWarns(null, byClass);
    }

    [Theory]
    [InlineData("windings=3", "7 30 30", null)]
    [InlineData("windings=3 xhl=2", "2 35 30", null)]
    [InlineData("xhl=2\n~ windings=3", "2 30 30", null)]
    [InlineData("xht=0 xlt=0", "7", null)]
    [InlineData("windings=3 xhl=2 xht=0 xlt=1", "2 35 1", "xht=0 of Transformer.t is taken as 35%")]
    [InlineData("xhl=2 xscarray=[5]", "2", null)]
    [InlineData("xhl=2\n~ xscarray=[5]", "5", null)]
    [InlineData("xscarray=[1 2 3] windings=3", "1 30 30", "3 values for 1 pairs")]
    [InlineData("windings=4 xhl=2", "7 30 30 30 30 30", "Use Xscarray")]
    [InlineData("xhl=2 xfmrcode=k", "4 5 6", null)]
    [InlineData("xfmrcode=k xht=9", "4 9 6", null)]
    [InlineData("xfmrcode=k\nEdit XfmrCode.k xhl=1", "4 5 6", null)]
    [InlineData("xfmrcode=bare", "0", "gives no XHL")]
    [InlineData("xhl=5 basefreq=50", "6", null)]
    public void ReactancesSettleAtTheEndOfEachStatement(string properties, string percent, string? warning)
    {
        var feeder = Feeders.Read(
            $"""
            New XfmrCode.k windings=3 xhl=4 xht=5 xlt=6
            New XfmrCode.bare kva=50
            New Transformer.t {properties}
            """
        + BusesFor(percent.Split(' ').Length)
        );

        Assert.Equal(percent, string.Join(' ', feeder.Transformers[0].ReactancesPu.Select(x => Math.Round(100 * x))));
        AssertWarns(warning, feeder);

        static string BusesFor(int pairs) =>
            "\nEdit Transformer.t buses=" + (pairs == 1 ? "[s x]" : pairs == 3 ? "[s x y]" : "[s x y z]");
    }

    [Theory]
    [InlineData("winding=2 tapnum=8", 1, 1.05)]
    [InlineData("winding=2 tapnum=20", 1, 1.1)]
    [InlineData("winding=2 tapwinding=1 tapnum=8", 1.05, 1)]
    [InlineData("winding=2 tapnum=8\nEdit Transformer.t wdg=1 tap=0.95", 0.95, 1.05)]
    [InlineData("winding=2 tapnum=8\nEdit Transformer.t wdg=2 maxtap=1.2", 1, 1.05)]
    [InlineData("winding=2 tapnum=8\nEdit Transformer.t taps=[1 0.9]", 1, 0.9)]
    [InlineData("winding=2\nEdit Transformer.t taps=[1 0.9]\nEdit RegControl.r tapnum=-4", 1, 0.975)]
    [InlineData("\nNew RegControl.q u 2 tapnum=8\nEdit RegControl.r like=q transformer=t", 1, 1)]
    public void TapnumActsWhereItStands(string properties, double first, double second)
    {
        var feeder = Feeders.Read(
            $"New Transformer.t buses=[s x]\nNew Transformer.u buses=[s y]\nNew RegControl.r t {properties}"
        );

        Assert.Equal([first, second], feeder.Transformers["t"].Windings.Select(each => Math.Round(each.Tap, 9)));
    }

    // At 12.47 kV, 155.5009 ohms on each phase of a wye take 1000 kVA.
    [Theory]
    [InlineData("Capacitor.c s kvar=[300 600] numsteps=2", 0, -300)]
    [InlineData("Capacitor.c s numsteps=2 kvar=[300 600]", 0, -600)]
    [InlineData("Capacitor.c s kvar=600 states=[0] numsteps=2", 0, -600)]
    [InlineData("Capacitor.c s cuf=10 numsteps=2", 0, -1172.449)]
    [InlineData("Capacitor.c s numsteps=2 cuf=[10 20] states=[0 1]", 0, -1172.449)]
    [InlineData("Capacitor.c s kvar=1000 r=155.5009", 500, -500)]
    [InlineData("Capacitor.c s kvar=1000 r=155.5009 numsteps=4", 500, -500)]
    [InlineData("Capacitor.c s kvar=1000 r=155.5009 conn=delta", 500, -500)]
    [InlineData("Capacitor.c s kvar=1000 xl=77.75045 r=1e-9", 0, -2000)]
    [InlineData("Capacitor.c s kvar=960 harm=5", 0.042, -1000)]
    [InlineData("Capacitor.c s kvar=500 basefreq=50", 0, -600)]
    [InlineData("Capacitor.c s s.2.3.1 kvar=200", 0, -600)]
    [InlineData("Capacitor.c s.1.2 s.2.3 phases=2 kvar=200", 0, -600)]
    [InlineData("Capacitor.c s kvar=600 conn=delta\nOpen Capacitor.c 1 3", 0, -300)]
    [InlineData("Capacitor.c s kvar=600\nOpen Capacitor.c 1\nClose Capacitor.c 1 1", 0, -200)]
    [InlineData("Capacitor.c s cmatrix=[10|0 10|0 0 10] states=[0]", 0, 0)]
    [InlineData("Capacitor.c s cmatrix=[10|0 10|0 0 10] numsteps=2", 0, -1172.449)]
    [InlineData("Reactor.r s z=[155.5009 9] x=155.5009", 500, 500)]
    [InlineData("Reactor.r s z=[155.5009 9] kvar=1000", 500, 500)]
    [InlineData("Reactor.r s r=9 z=[0 155.5009] rp=155.5009", 1000, 1000)]
    [InlineData("Reactor.r s kvar=300 z0=[1 1]", 0, 300)]
    [InlineData("Reactor.r s z1=[0 155.5009] z2=[1 1] z0=[2 2] rp=5", 0, 1000)]
    [InlineData("Reactor.r s kvar=600 basefreq=50", 0, 500)]
    [InlineData("Reactor.r s kvar=300\nOpen Reactor.r 1 2", 0, 200)]
    public void AShuntTakesThePowerOfItsImpedance(string script, double kw, double kvar)
    {
        var supply = PowerFlow.Solve(Feeders.Read("New " + script)).Supplies[0];

        Assert.Equal(0, (new Complex(kw, kvar) - new Complex(supply.Kw, supply.Kvar)).Magnitude, 0.01);
    }

    [Theory]
    [InlineData("Reactor.x s b x=1", "Reactor.x 2 2", "True False True")]
    [InlineData("Capacitor.x s b kvar=9000", "Capacitor.x 1 1", "False True True")]
    [InlineData("Transformer.x buses=[s b]", "Transformer.x 1 3", "True True False")]
    [InlineData("Capacitor.x s b kvar=9000", "Capacitor.x 1", "False False False")]
    public void AnOpenConductorInSeriesKillsItsPhaseOnly(string element, string opened, string live)
    {
        var flow = PowerFlow.Solve(Feeders.Read($"New {element}\nNew Load.b bus1=b\nOpen {opened}"));

        Assert.Equal(live, string.Join(' ', flow.Voltages.Where(each => each.Bus == "b").Select(each => each.IsLive)));
    }

    // The default is 0.058 ohms, the matrix gives 0.3, and the sequence values 0.5.
    [Theory]
    [InlineData("linecode=m", 0.3, null)]
    [InlineData("linecode=m c1=0", 0.058, "not from its linecode")]
    [InlineData("c1=0 linecode=m", 0.058, "not from its linecode")]
    [InlineData("linecode=m r1=0.5 x1=1", 0.5, null)]
    [InlineData("r1=0.5 rmatrix=[0.3|0 0.3|0 0 0.3]", 0.5, "not from its rmatrix")]
    [InlineData("r1=0.5\nSolve\nEdit Line.a rmatrix=[0.3|0 0.3|0 0 0.3]", 0.3, null)]
    [InlineData("r1=0.5 linecode=q", 0.5, null)]
    [InlineData("linecode=m\nEdit Line.a like=own", 0.058, "like does not give Line.a")]
    [InlineData("linecode=m\nCalcVoltageBases\nEdit Line.a like=own", 0.5, null)]
    [InlineData("linecode=q length=1000 units=m", 0.5, null)]
    [InlineData("linecode=q c1=0 length=1000 units=m", 500, "is not converted")]
    public void ALinesSequenceValuesOutrankItsMatrices(string properties, double ohms, string? warning)
    {
        var feeder = Feeders.Read(
            $"""
            New LineCode.m rmatrix=[0.4|0.1 0.4|0.1 0.1 0.4] units=km
            New LineCode.q r1=0.5 units=km
            New Line.own s c r1=0.5 length=1 units=km
            New Line.a s b length=1 units=km {properties}
            """
        );

        Assert.Equal(ohms, feeder.Lines["a"].ImpedanceOhms.PositiveSequence().Real, 1e-9);
        AssertWarns(warning, feeder);
    }

    [Theory]
    [InlineData("rmatrix=[0.3|0 0.3|0 0 0.3] c0=0", 0.3, null)]
    [InlineData("rmatrix=[0.3|0 0.3|0 0 0.3] nphases=3", 0.058, "nphases of LineCode.c undoes the rmatrix")]
    [InlineData("rmatrix=[0.3|0 0.3|0 0 0.3]\n~ r1=0.5", 0.5, null)]
    [InlineData("r1=0.5 cmatrix=[0]", 0.058, "cmatrix of LineCode.c undoes the r1")]
    [InlineData("r1=0.5\n~ cmatrix=[0]", 0.5, null)]
    [InlineData("like=m", 0.058, "like does not copy rmatrix")]
    public void ACodeSettlesAtTheEndOfEachStatement(string properties, double ohms, string? warning)
    {
        var feeder = Feeders.Read(
            $"New LineCode.m rmatrix=[1|0 1|0 0 1]\nNew LineCode.c {properties}\nNew Line.a s b c 1 units=km"
        );

        Assert.Equal(ohms, feeder.Lines["a"].ImpedanceOhms.PositiveSequence().Real, 1e-9);
        AssertWarns(warning, feeder);
    }

    [Theory]
    [InlineData("r1=1 length=1 units=kft")]
    [InlineData("r1=1e-3 length=1000 units=ft")]
    [InlineData("r1=1e-3 length=304.8 units=m")]
    public void TheDefaultCapacitanceIsPerThousandFeet(string properties) =>
        Assert.Equal(
            3.4e-9 * 120 * Math.PI,
            Feeders.Read($"New Line.a s b {properties}").Lines[0].ShuntSiemens.PositiveSequence().Imaginary,
            1e-15
        );

    [Theory]
    [InlineData("Edit WireData.w rac=0.6", "rdc=(0.3 1.02 /)", "keeps the rdc")]
    [InlineData("Edit LineGeometry.g wire=v", "rac=0.6", null)]
    [InlineData("Solve\nEdit LineGeometry.g wire=v", "rac=0.3", null)]
    public void AnEditOfAWireOrGeometryActsAsInOpenDss(string edit, string same, string? warning)
    {
        var feeder = Feeders.Read(
            $"""
            New WireData.w rac=0.3 runits=mi diam=0.7 radunits=in
            New WireData.v rac=0.6 runits=mi diam=0.7 radunits=in
            New WireData.same {same} runits=mi diam=0.7 radunits=in
            New LineGeometry.g nconds=1 nphases=1 cond=1 wire=w x=0 h=30
            New LineGeometry.same like=g wire=same
            New Line.a s a geometry=g units=mi
            New Line.b s b geometry=same units=mi
            {edit}
            """
        );

        Assert.Equal(0, (feeder.Lines[0].ImpedanceOhms - feeder.Lines[1].ImpedanceOhms).FrobeniusNorm(), 1e-12);
        AssertWarns(warning, feeder);
    }

    private static PhaseVoltage At(Feeder feeder, string node) =>
        PowerFlow.Solve(feeder).Voltages.Single(each => $"{each.Bus}.{each.Phase}" == node);

    private static void AssertWarns(string? warning, Feeder feeder)
    {
        if (warning is null)
        {
            Assert.Empty(feeder.Warnings);
        }
        else
        {
            Assert.Contains(warning, Assert.Single(feeder.Warnings), StringComparison.Ordinal);
        }
    }
}
