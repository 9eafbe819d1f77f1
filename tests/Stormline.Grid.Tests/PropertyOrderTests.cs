using System.Numerics;

namespace Stormline.Grid.Tests;

/// <summary>What each property does to the others. The values are worked by hand from the rules of OpenDSS.</summary>
public sealed class PropertyOrderTests
{
    private const string Actual = "New LoadShape.p mult=[30 120 60] qmult=[70 50 10] useactual=yes\n";

    [Theory]
    [InlineData("kw=88 kvar=66\nLoad.a.kw=40", 40, 30, null)]
    [InlineData("kw=80 kvar=-60\n~ kva=50", 40, -30, null)]
    [InlineData("pf=.8 kvar=10 kw=40", 40, 30, "replaces its kvar")]
    [InlineData("kvar=5\n~ kw=40", 40, 20, "replaces its kvar")]
    [InlineData("kw=40 kvar=10 pf=.8", 40, 10, "pf does not change")]
    [InlineData("kw=40 kvar=30 pf=.8", 40, 30, null)]
    [InlineData("kw=40 kvar=10\n~ kw=40 pf=.8", 40, 30, null)]
    [InlineData("kva=100 kvar=30", 10, 30, "kva=100 does not size")]
    [InlineData("pf=.8 xfkva=100", 40, 30, null)]
    [InlineData("xfkva=100 pf=.8", 44, 33, null)]
    [InlineData("xfkva=100 pf=.8 allocationfactor=1", 80, 60, null)]
    [InlineData("kw=40 pf=.8 xfkva=0", 40, 30, null)]
    [InlineData("xfkva=0 pf=.8", 10, 7.5, "xfkva=0 does not size")]
    [InlineData("kw=40 cfactor=3", 0, 0, "by its kWh, which is 0")]
    [InlineData("kw=1 kvar=1 daily=p", 120, 50, null)]
    [InlineData("yearly=p pf=.8", 120, 50, "pf does not change")]
    [InlineData("pf=.8 yearly=p", 120, 90, null)]
    [InlineData("duty=p status=fixed", 120, 50, null)]
    [InlineData("daily=p\nLoadShape.p.useactual=no", 120, 50, null)]
    [InlineData("daily=p pf=.8 kw=40", 40, 30, "its peak is not the kW")]
    [InlineData("kw=40 pf=.8 model=6\nSet LoadMult=0.5", 20, 30, "LoadMult=0.5")]
    [InlineData("kw=40 pf=.8 status=fixed\nSet %growth=50 year=3", 90, 67.5, "Year=3 is applied")]
    [InlineData("kw=8 pf=.8 growth=g\nNew GrowthShape.g 2 [2020 2022] [2 1.25]\nSet year=2023", 40, 30, "have grown")]
    [InlineData("kw=8 pf=.8 growth=g\nNew GrowthShape.g 2 [2020 2022] [2 1.25]\nSet year=2020", 8, 6, null)]
    [InlineData("kw=1\nNew Monitor.m Load.a\nSet element=Load.a\n~ kw=40 pf=.8", 40, 30, null)]
    [InlineData("pf=.8 kv=12.47,,0.9", 10, 7.5, "empty value ends the line")]
    [InlineData("kw=40 pf=.8 yearly=\"\" kw=1", 40, 30, "empty value ends the line")]
    [InlineData("kw=40,pf=.8,,,\n,,,", 40, 30, null)]
    [InlineData("kw=40 pf=.8\nSolve\nClearAll\nClear", 40, 30, "master.dss:5: No circuit follows")]
    public void ALoadHasTheSizeThatItsPropertiesLeave(string properties, double kw, double kvar, string? warning)
    {
        var feeder = Feeders.Read($"{Actual}New Load.a bus=s {properties}");

        AssertPower(kw, kvar, feeder.TotalKw, feeder.TotalKvar);
        AssertWarning(warning, feeder.Warnings.Where(each => !each.Contains("qmult", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("mult=[-90 40] qmult=[5 6] useactual=yes", -90, 5)]
    [InlineData("mult=[20 80] qmult=[5 6] qmax=9 useactual=yes", 80, 9)]
    [InlineData("pqcsvfile=pq.csv useactual=yes", 80, 6)]
    [InlineData("npts=1 pqcsvfile=pq.csv useactual=yes", 20, 5)]
    [InlineData("useactual=yes mult=[20 80] action=normalize", 7, 1)]
    [InlineData("mult=[20 80] action=normalize useactual=yes", 1, 0)]
    public void AShapeInActualValuesSizesALoadAtItsPeak(string shape, double kw, double kvar)
    {
        var script = $"New LoadShape.p {shape}\nNew Load.a bus=s kw=7 kvar=1 daily=p";

        var load = Feeders.Read(script, ("pq.csv", "20,5\n80,6\n")).Loads[0];

        AssertPower(kw, kvar, load.Kw, load.Kvar);
    }

    [Theory]
    [InlineData("mult=[20 80] useactual=yes", 0.5, 2)]
    [InlineData("action=normalize mult=[2 4]", 2, 4)]
    [InlineData("pbase=8 mult=[2 4] action=normalize", 0.25, 0.5)]
    [InlineData("mult=[2 4] action=normalize pbase=8 action=sngsave", 0.5, 1)]
    public void AShapeMultipliesTheKwThatItsLoadEndsWith(string shape, double first, double second) =>
        Assert.Equal(
            [first, second],
            Feeders.Read($"New LoadShape.p {shape}\nNew Load.a bus=s daily=p kw=40").Loads[0].Shape!.Multipliers
        );

    [Theory]
    [InlineData("Generator.u kvar=100 kw=500", 500, 50, "replaces its kvar")]
    [InlineData("Generator.u kw=400 kvar=10 pf=-.8", 400, -300, null)]
    [InlineData("Generator.u kw=0 kvar=0\n~ kw=50", 50, 0, null)]
    [InlineData("Generator.u kw=1 duty=p", 120, 50, null)]
    [InlineData("Generator.u kw=40 pf=.8 model=4\nSet GenMult=0.5", 20, 30, null)]
    [InlineData("Generator.u kw=40 pf=.8 dispmode=price dispvalue=30", 0, 0, null)]
    [InlineData("Generator.u kw=40 pf=.8 dispmode=price dispvalue=30 forceon=yes", 40, 30, null)]
    [InlineData("Generator.u kw=40 pf=.8 dispmode=price dispvalue=30\nSet PriceSignal=31", 40, 30, null)]
    [InlineData("Generator.u kw=40 pf=.8 model=3", 40, 30, "model=3 of Generator.u is not modelled")]
    [InlineData("Generator.u kv=7.2 phases=1 kw=40 pf=1", 40, 0, "phases given before it")]
    [InlineData("PVSystem.u pmpp=100 kva=100 kvar=60", 80, 60, null)]
    [InlineData("PVSystem.u pmpp=80 kva=100 kvar=90 wattpriority=y", 80, 60, null)]
    [InlineData("PVSystem.u pmpp=200 kva=100 pf=-.8 pfpriority=y kvarmax=500", 80, -60, null)]
    [InlineData("PVSystem.u pmpp=80 kva=100 pf=.8 pfpriority=y kvarmax=30", 40, 30, null)]
    [InlineData("PVSystem.u pmpp=80 kvarmax=30 kva=100 kvar=-50", 80, -30, null)]
    [InlineData("PVSystem.u pmpp=80 kva=100 kvarmaxabs=10 kvarmax=30 kvar=-50", 80, -10, null)]
    [InlineData("PVSystem.u pmpp=100 kva=100 irradiance=.3 kvar=50 %pminnovars=40", 30, 0, null)]
    [InlineData("PVSystem.u pmpp=100 kva=100 irradiance=.3 kvar=50 kvarmax=44 %pminkvarmax=60", 30, 22, null)]
    [InlineData("PVSystem.u pmpp=100 kva=100 irradiance=0 %cutin=50\n~ irradiance=.3", 0, 0, null)]
    [InlineData("PVSystem.o bus1=s pmpp=80 kva=100 kvar=10 %pmpp=50\nNew PVSystem.u like=o", 80, 0, null)]
    [InlineData("Storage.u kwrated=200", -2, 0, null)]
    [InlineData("Storage.u kwrated=100 kva=100 kvar=200 %idlingkw=60", -60, 80, null)]
    [InlineData("Storage.u kwrated=100 %kwrated=30 kw=50", 30, 0, null)]
    [InlineData("Storage.u kwrated=100 kw=50 %discharge=20", 20, 0, null)]
    [InlineData("Storage.u kw=20 kwrated=50", 40, 0, "scales the kW")]
    [InlineData("Storage.u kwrated=100 kva=100 %stored=50 kw=-40 pf=.8", -40, -30, null)]
    [InlineData("Storage.u kwrated=100 kw=40 kvar=50", 40, 25, "holds it to 25 kvar")]
    [InlineData("Storage.u kwrated=100 %stored=50 kwhrated=80 state=charging", -1, 0, "leaves Storage.u full")]
    [InlineData("Storage.u kwrated=100 state=charging\n~ %stored=50", -1, 0, null)]
    [InlineData("Storage.u kwrated=100 kw=5 %cutout=10", -1, 0, null)]
    [InlineData("Storage.u kwrated=100 dispmode=loadlevel dischargetrigger=.9", 100, 0, null)]
    [InlineData("Storage.u kwrated=100 %stored=50 dispmode=price chargetrigger=30", -100, 0, null)]
    [InlineData("Storage.o bus1=s kva=50 kwrated=50\nNew Storage.u like=o kwrated=80 kw=80", 80, 0, null)]
    [InlineData("Storage.u kva=200 state=discharging", 25, 0, "has no kWrated")]
    public void AUnitHasTheOutputThatItsPropertiesLeave(string script, double kw, double kvar, string? warning)
    {
        var feeder = Feeders.Read($"{Actual}New {script}\n~ bus1=s");

        var unit = feeder.Resources.Single(each => each.Name == "u");
        AssertPower(kw, kvar, unit.Kw, unit.Kvar);
        AssertWarning(warning, feeder.Warnings.Where(each => !each.Contains("qmult", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Generator.u kw=400 pf=.8", 0.81, 0.81, 0.81)]
    [InlineData("Generator.u kw=400 pf=.8 vminpu=.8", 0.81, 1, 1)]
    [InlineData("Generator.u kw=400 pf=.8 vmaxpu=1", 1.05, 1.1025, 1.1025)]
    [InlineData("Generator.u kw=400 pf=.8 model=2", 0.95, 0.9025, 0.9025)]
    [InlineData("Generator.u kw=400 pf=.8 model=5", 0.95, 1, 0.9025)]
    [InlineData("Generator.u kw=400 pf=.8 model=7", 1.2, 1, 1)]
    [InlineData("PVSystem.u pmpp=400 pf=.8 limitcurrent=yes", 0.81, 0.9, 0.9)]
    [InlineData("Storage.u kva=500 kwrated=400 kw=400 pf=.8 model=2", 0.95, 0.9025, 0.9025)]
    [InlineData("Load.u kw=-400 pf=.8 model=6", 0.76, 0.64, 0.5776)]
    public void AUnitFollowsItsVoltage(string unit, double pu, double kwShare, double kvarShare)
    {
        var feeder = Feeders.Read(FormattableString.Invariant($"~ pu={pu}\nNew {unit} bus1=s"));

        var supply = PowerFlow.Solve(feeder).Supplies[0];

        Assert.Equal(-400 * kwShare, supply.Kw, 0.01);
        Assert.Equal(-300 * kvarShare, supply.Kvar, 0.01);
    }

    [Theory]
    [InlineData("yes", true)]
    [InlineData("no", false)]
    public void ABalancedInverterGivesEqualCurrents(string balanced, bool areEqual)
    {
        var feeder = Feeders.Read(
            $"""
            New Line.a s b r1=1 x1=2 units=km
            New Load.a bus=b.1 phases=1 kv=7.2 kw=900
            New Line.pv b c switch=yes
            New PVSystem.p bus1=c balanced={balanced}
            """
        );
        var network = new Network(feeder);

        Assert.True(network.Solve());
        var amps = network.Flows(feeder.Lines["pv"]).Select(flow => flow.Amps.Magnitude).ToList();
        Assert.Equal(areEqual, amps.Max() - amps.Min() < 0.01);
    }

    [Theory]
    [InlineData("basekv=10 r1=1 x1=2", 1, 2, 1.796, 5.388)]
    [InlineData("basekv=10 r0=5 z1=[1 2]", 1, 2, 1, 2)]
    [InlineData("basekv=10 z0=[3 4] z1=[1 2] x0=5", 1, 2, 3, 5)]
    [InlineData("basekv=10 basemva=50 puz1=[1 2] r1=7", 2, 4, 2, 4)]
    [InlineData("basekv=10 mvasc3=20 mvasc1=20 x1r1=.75 x0r0=.75\n~ r0=9", 4, 3, 9, 3)]
    [InlineData("basekv=10 z1=[4 3]\n~ mvasc3=20 x1r1=.75 x0r0=.75", 4, 3, 4, 3)]
    [InlineData("10 model=ideal puzideal=[.1 .2]", 0.1, 0.2, 0.1, 0.2)]
    public void ASourceHasTheImpedanceThatItsPropertiesLeave(string given, double r1, double x1, double r0, double x0)
    {
        var ohms = Feeders.ReadWhole($"New Circuit.c {given}").Source.ImpedanceOhms;

        Assert.Equal(0, (ohms.PositiveSequence() - new Complex(r1, x1)).Magnitude, 1e-3);
        Assert.Equal(0, (ohms.RowSums()[0] - new Complex(r0, x0)).Magnitude, 1e-3);
    }

    [Fact]
    public void ABalancedLoadSeesOnlyASourcesPositiveSequence()
    {
        var feeder = Feeders.ReadWhole("New Circuit.c 10 z1=[10 0] z2=[1 7]\nNew Load.a 3 sourcebus 10 2500 1 2");

        Assert.All(PowerFlow.Solve(feeder).Voltages, voltage => Assert.Equal(0.8, voltage.Pu, 1e-6));
    }

    [Theory]
    [InlineData("~ mvasc3=20 mvasc1=90", "No real source")]
    [InlineData("~ frequency=50", "frequency=50 of Vsource.source is not modelled")]
    [InlineData("~ sequence=neg", "positive sequence")]
    [InlineData("New Generator.g bus1=s usefuel=yes", "usefuel=yes of Generator.g")]
    [InlineData("New Storage.b bus1=s controlmode=gfm", "only in a study's island")]
    [InlineData("Set AllowDuplicates=yes", "is not applied")]
    [InlineData("Set LongLineCorrection=yes", "is not applied")]
    [InlineData("New Generator.g bus1=s usefuel=no basefreq=60", null)]
    public void WarnsOfWhatIsNotModelled(string script, string? warning) =>
        AssertWarning(warning, Feeders.Read(script).Warnings);

    private static void AssertPower(double kw, double kvar, double actualKw, double actualKvar) =>
        Assert.Equal((kw, kvar), (Math.Round(actualKw, 6), Math.Round(actualKvar, 6)));

    private static void AssertWarning(string? expected, IEnumerable<string> warnings)
    {
        if (expected is null)
        {
            Assert.Empty(warnings);
        }
        else
        {
            Assert.Contains(warnings, warning => warning.Contains(expected, StringComparison.Ordinal));
        }
    }
}
