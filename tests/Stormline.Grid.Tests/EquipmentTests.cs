using Stormline.Inputs;

namespace Stormline.Grid.Tests;

public class EquipmentTests
{
    [Theory]
    [InlineData("mult=[0.5 1 0.25] minterval=30")]
    [InlineData("npts=3 interval=0.5 mult=(2, 4, 1, 9) action=normalize")]
    [InlineData("sinterval=1800 mult=(file=data\\Shape.csv, col=2, header=yes)")]
    [InlineData("interval=0 csvfile=data/timed.txt")]
    public void ReadsEachWayToWriteAShape(string properties)
    {
        var load = Feeders
            .Read(
                $"New LoadShape.day {properties}\nNew Load.a bus=s kw=8 daily=DAY",
                ("data/shape.csv", "time,kw\n0, 0.5\n1, 1\n2, 0.25\n"),
                ("data/timed.txt", "0 0.5\n0.5\t1\n1 0.25")
            )
            .Loads[0];

        Assert.Equal([0.5, 1, 0.25], load.Shape!.Multipliers);
        Assert.Equal(0.5, load.Shape.IntervalHours);
        Assert.Equal([0.75, 0.375, 0.625], Enumerable.Range(0, 3).Select(load.Shape.MeanInHour));
    }

    [Theory]
    [InlineData("minterval=40", 0, 0.4)]
    [InlineData("minterval=40", 1, 0.8)]
    [InlineData("interval=1.5", 1, 0.45)]
    [InlineData("interval=2", 7, 0.3)]
    [InlineData("interval=1e-30", 5, 0.6)]
    public void AnHoursMeanWeighsEachValueByItsTimeInTheHour(string interval, int hour, double mean)
    {
        var load = Feeders.Read($"New LoadShape.d {interval} mult=[0.3 0.6 0.9]\nNew Load.a bus=s daily=d").Loads[0];

        Assert.Equal(mean, load.Shape!.MeanInHour(hour), 1e-12);
    }

    [Fact]
    public void AShapeInActualKwSizesItsLoad()
    {
        var load = Feeders.Read("New LoadShape.y mult=[20 80] useactual=yes\nNew Load.a bus=s yearly=y pf=1").Loads[0];

        Assert.Equal((80, 0.25), (load.Kw, load.Shape?.Multipliers[0]));
    }

    [Fact]
    public void TheLoadMultiplierSparesFixedLoads()
    {
        var feeder = Feeders.Read("New Load.a bus=s kw=10\nNew Load.b bus=s kw=10 status=fixed\nSolve loadmult=0.5");

        Assert.Equal([5, 10], feeder.Loads.Select(load => load.Kw));
        Assert.Single(feeder.Warnings);
    }

    [Fact]
    public void ReadsTheRatingsAndOutputOfResources()
    {
        var feeder = Feeders.Read(
            """
            New Generator.diesel bus1=s kw=400 pf=0.8 kva=500
            New XYCurve.efficiency points=[0 0.9, 1 1]
            New PVSystem.roof bus1=s.2 phases=1 kv=7.2 pmpp=120 kva=100 irradiance=(50 120 /) effcurve=efficiency
            New Storage.bank bus1=s kwrated=250 kwhrated=1000 %stored=40 state=charging %charge=20 controlmode=gfm
            """
        );

        Assert.Equal(
            [(400, 400, 300, true), (100, 47.5, 0, false), (250, -50, 0, true)],
            feeder.Resources.Select(each =>
                (each.RatedKw, Math.Round(each.Kw, 9), Math.Round(each.Kvar, 9), each.FormsGrid)
            )
        );
        Assert.Equal((1000, 400), (feeder.Batteries[0].RatedKwh, feeder.Batteries[0].StoredKwh));
        Assert.Equal(-397.5, PowerFlow.Solve(feeder).Supplies[0].Kw, 0.01);
    }

    [Theory]
    [InlineData("%effcharge=0.95")]
    [InlineData("%effdischarge=101")]
    public void AnEfficiencyIsAPercentage(string property) =>
        Assert.StartsWith(
            $"{property} must be a percentage",
            Assert.Throws<InputException>(() => Feeders.Read($"New Storage.b bus1=s {property}")).Errors[0].Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("New Capacitor.c s kvar=600", -600)]
    [InlineData("New Capacitor.c s kvar=600 conn=delta", -600)]
    [InlineData("New Capacitor.c s s.4.4.4 kvar=600", -600)]
    [InlineData("New Capacitor.c s.1.2 phases=1 conn=delta kvar=600", -600)]
    [InlineData("New Capacitor.c s kvar=600 numsteps=3 states=[1 1 0]", -400)]
    [InlineData("New Capacitor.c s cuf=10", -586.224)]
    [InlineData("New Capacitor.c s cmatrix=[10|0 10|0 0 10]", -586.224)]
    [InlineData("New Capacitor.c s kvar=600\nOpen Capacitor.c 1", 0)]
    [InlineData("New Reactor.r s kvar=300 conn=delta", 300)]
    [InlineData("New Reactor.r s z=[0 155.5009]", 1000)]
    public void AShuntGivesItsRatedKvar(string script, double kvar) =>
        Assert.Equal(kvar, PowerFlow.Solve(Feeders.Read(script)).Supplies[0].Kvar, 0.01);

    [Fact]
    public void ASeriesCapacitorIsANegativeReactance()
    {
        var reactor = Assert.Single(Feeders.Read("New Capacitor.c s b kvar=1000 kv=10").Reactors);

        Assert.Equal((true, -100), (reactor.IsSeries, Math.Round(reactor.ImpedanceOhms[0, 0].Imaginary, 9)));
    }

    [Fact]
    public void ASourceHasTheFaultCurrentsThatItStates()
    {
        var ohms = Feeders.ReadWhole("New Circuit.c basekv=11 isc3=3000 isc1=2500").Source.ImpedanceOhms;

        Assert.Equal(3000, 11_000 / Math.Sqrt(3) / ohms.PositiveSequence().Magnitude, 1e-6);
        Assert.Equal(2500, 11_000 / Math.Sqrt(3) / ohms[0, 0].Magnitude, 1e-6);
    }

    [Theory]
    [InlineData("phases=1 windings=3 buses=[s.1 x.1.0 x.0.2] kvs=[7.2 .12 .12]", 0.208, true)]
    [InlineData("phases=1 windings=3 buses=[s.1.2 x.1.0 x.0.2] kvs=[12.47 .12 .12]", 0.208, true)]
    [InlineData("phases=1 buses=[s.3 x.3] kvs=[7.2 .24]", 0.416, true)]
    [InlineData("buses=[x s] kvs=[4.16 12.47] conns=[delta wye]", 4.16, false)]
    [InlineData("buses=[s x] kvs=[12.47 4.16]\nSetkVBase x kvln=2.5", 4.330127, true)]
    public void FindsTheBaseVoltageBehindATransformer(string properties, double baseKv, bool isGrounded)
    {
        var bus = Feeders.Read($"New Transformer.t {properties}\nSet VoltageBases=[12.47 4.16 .416 .208]").Buses["x"];

        Assert.Equal((baseKv, isGrounded), (Math.Round(bus.BaseKv, 6), bus.IsGrounded));
    }

    [Theory]
    [InlineData("kvas=[500 500]", 550)]
    [InlineData("kvas=[500 500] normhkva=700", 700)]
    [InlineData("xfmrcode=cooled", 840)]
    [InlineData("normhkva=700 wdg=1 kva=500", 550)]
    [InlineData("kva=500 normhkva=0", 550)]
    public void ATransformerHasTheNormalRatingThatFollowsItsNameplate(string properties, double kva)
    {
        var feeder = Feeders.Read(
            $"New XfmrCode.cooled kva=600 normhkva=840\nNew Transformer.t buses=[s x] {properties}"
        );

        Assert.Equal(kva, feeder.Transformers[0].RatingKva, 1e-9);
    }

    [Fact]
    public void AllocatesLoadsToTheCurrentsOfTheirMeter()
    {
        var feeder = Feeders.Read(
            """
            New Line.head s a switch=yes
            New Line.next a b r1=0.5 x1=1 units=km
            New Load.a bus=a.1 phases=1 kv=7.2 xfkva=500 pf=0.9
            New Load.b bus=b.1 phases=1 kv=7.2 xfkva=250 pf=0.9
            New Load.c bus=b.2 phases=1 kv=7.2 kwh=72000 pf=0.9
            New Load.known bus=b.2 phases=1 kv=7.2 kw=100 pf=0.9
            New Load.outside bus=s pf=1 xfkva=100
            New EnergyMeter.m Line.head 1 peakcurrent=[80 40 0]
            AllocateLoads
            """
        );

        Assert.Equal(80, PowerFlow.Solve(feeder).Loadings[0].Amps, 0.1);
        Assert.Equal(2, feeder.Loads["a"].Kw / feeder.Loads["b"].Kw, 1e-9);
        Assert.Equal(40 * 7.2 * 0.9 - 100, feeder.Loads["c"].Kw, 2.0);
        Assert.Equal((100, 50), (feeder.Loads["known"].Kw, feeder.Loads["outside"].Kw));
    }
}
