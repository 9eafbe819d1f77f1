using System.Numerics;

namespace Stormline.Grid.Tests;

public class LineTests
{
    private const string Code = "New LineCode.c r1=1 x1=2 r0=1 x0=2 units=mi normamps=250\n";

    [Theory]
    [InlineData("linecode=c length=0.5")]
    [InlineData("linecode=c length=2.64 units=kft")]
    [InlineData("units=ft length=2640 linecode=c")]
    [InlineData("linecode=c length=31680 units=in")]
    [InlineData("linecode=c length=0.804672 units=km")]
    [InlineData("linecode=c length=804.672 units=m")]
    [InlineData("linecode=c length=80467.2 units=cm")]
    [InlineData("linecode=c length=804672 units=mm\nEdit LineCode.c r1=9")]
    [InlineData("units=mi length=0.5 r1=1 2 1 2")]
    [InlineData("r1=1 2 1 2 units=mi\n~ units=ft length=2640")]
    [InlineData("rmatrix=[1|0 1|0 0 1] xmatrix=(2 0 0 0 2 0 0 0 2) cmatrix=[0] length=.5 units=mi")]
    [InlineData("rmatrix='1 0 1 0 0 1' xmatrix=[(4 2 /) 0 0|0 2 0|0 0 2] length=.5 units=mi")]
    public void HalfAMileIsTheSameInEveryUnit(string properties)
    {
        var line = Feeders.Read($"{Code}New Line.a s b {properties}").Lines[0];

        Assert.Equal(2640, line.LengthFt);
        AssertNear(new Complex(0.5, 1), line.ImpedanceOhms.PositiveSequence(), 1e-12);
    }

    [Fact]
    public void AnImpedanceWithNoLengthIsAJumper()
    {
        var feeder = Feeders.Read("New Line.a s.2 b.2 phases=1 r1=0.002 x1=0");

        Assert.Equal((0, 0.002), (feeder.Lines[0].LengthFt, feeder.Lines[0].ImpedanceOhms[0, 0].Real));
        Assert.Contains("jumper", Assert.Single(feeder.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", nameof(LineKind.Secondary))]
    [InlineData("linetype=ug", nameof(LineKind.Secondary))]
    [InlineData("linetype=oh", nameof(LineKind.Overhead))]
    public void ALowVoltageLineHasPolesOnlyWhereItSaysSo(string property, string kind)
    {
        var feeder = Feeders.ReadWhole(
            $"New Circuit.lv basekv=0.4 bus1=s\nNew Line.a s b length=90 units=m {property}"
        );

        Assert.Equal(kind, feeder.Lines[0].Kind.ToString());
    }

    [Fact]
    public void MeanDistancesGiveTheImpedanceOfTheSameCrossSection()
    {
        // Two phases 6 ft apart, each 5 ft from a neutral below.
        var feeder = Feeders.Read(
            """
            Set EarthModel=Carson
            New WireData.w rac=0.3 runits=mi gmrac=0.02 gmrunits=ft diam=0.7 radunits=in
            New LineSpacing.places nconds=3 nphases=2 x=[-3 3 0] h=[30 30 26]
            New LineSpacing.means nconds=3 nphases=2 detailed=no EqDistPhPh=6 EqDistPhN=5
            ~ AvgPhaseHeight=30 AvgNeutralHeight=26
            New Line.places s a spacing=places wires=[w w w] length=1 units=mi
            New Line.means s b spacing=means wires=[w w w] length=1 units=mi
            """
        );

        var (places, means) = (feeder.Lines["places"], feeder.Lines["means"]);
        Assert.Equal(0, (places.ImpedanceOhms - means.ImpedanceOhms).FrobeniusNorm(), 1e-12);
        Assert.Equal(1, means.ShuntSiemens[0, 0].Imaginary / places.ShuntSiemens[0, 0].Imaginary, 1e-3);
    }

    [Fact]
    public void AnEarthModelHoldsOnlyForLaterLines()
    {
        var lines = Feeders
            .Read(
                """
                New WireData.w rac=0.3 runits=mi gmrac=0.02 gmrunits=ft diam=0.7 radunits=in
                New LineGeometry.g nconds=1 nphases=1 cond=1 wire=w x=0 h=30
                New Line.before s a geometry=g units=mi
                New Line.carson s b earthmodel=carson geometry=g units=mi
                Set EarthModel=Carson
                New Line.after s c geometry=g units=mi
                New Line.deri s d earthmodel=deri geometry=g units=mi
                Set EarthModel=Deri
                """
            )
            .Lines;

        Assert.NotEqual(lines["carson"].ImpedanceOhms[0, 0], lines["deri"].ImpedanceOhms[0, 0]);
        Assert.Equal(lines["deri"].ImpedanceOhms[0, 0], lines["before"].ImpedanceOhms[0, 0]);
        Assert.Equal(lines["carson"].ImpedanceOhms[0, 0], lines["after"].ImpedanceOhms[0, 0]);
    }

    [Fact]
    public void ACodeIsReducedAndScaledToTheCircuitsFrequency()
    {
        var line = Feeders
            .Read(
                """
                Set DefaultBaseFrequency=50
                New LineCode.c nphases=2 basefreq=60 rmatrix=[0|0 0] xmatrix=[8|4 8] kron=yes units=km
                New Line.a s.2 b.2 c 1
                """
            )
            .Lines[0];

        Assert.Equal(Phases.B, line.Phases);
        AssertNear(new Complex(0, 5), line.ImpedanceOhms[0, 0], 1e-12);
    }

    [Theory]
    [InlineData("kron=yes kron=yes", 2)]
    [InlineData("neutral=2 kron=yes neutral=2 kron=yes", 1)]
    public void EachReductionNeedsItsOwnNeutral(string properties, int phases) =>
        Assert.Equal(
            phases,
            Feeders
                .Read($"New LineCode.c rmatrix=[2|1 2|1 1 2] {properties}\nNew Line.a s b c")
                .Lines[0]
                .From.Nodes.Count
        );

    // The impedances are those published for configurations 601 and 606 of the IEEE 13-node feeder.
    [Theory]
    [InlineData("geometry=pole")]
    [InlineData("spacing=arm wires=[phase phase phase neutral]")]
    public void OverheadWiresGiveThePublishedMatrix(string properties)
    {
        var line = Feeders
            .Read(
                $"""
                Set EarthModel=Carson
                New WireData.phase rac=0.1859 runits=mi gmrac=0.0313 gmrunits=ft diam=0.927 radunits=in normamps=730
                New WireData.neutral like=phase rac=0.592 gmrac=0.00814 diam=0.563
                New LineSpacing.arm nconds=4 nphases=3 x=[30 0 84 48] h=[336 336 336 288] units=in
                New LineGeometry.pole nconds=4 nphases=3 reduce=y
                ~ cond=1 wire=phase x=2.5 h=28 cond=2 wire=phase x=0 h=28 cond=3 wire=phase x=7 h=28
                ~ cond=4 wire=neutral x=48 h=288 units=in
                New Line.a s b {properties} length=1 units=mi
                """
            )
            .Lines[0];

        AssertNear(new Complex(0.3465, 1.0179), line.ImpedanceOhms[0, 0], 2e-4);
        AssertNear(new Complex(0.1535, 0.3849), line.ImpedanceOhms[1, 2], 2e-4);
        Assert.Equal(6.2998e-6, line.ShuntSiemens[0, 0].Imaginary, 1e-8);
        Assert.Equal((LineKind.Overhead, 730), (line.Kind, line.RatingAmps));
    }

    [Theory]
    [InlineData("carson", 3e-4)]
    [InlineData("deri", 0.01)]
    public void ConcentricNeutralCablesGiveThePublishedMatrix(string earthModel, double tolerance)
    {
        var line = Feeders
            .Read(
                $"""
                New CNData.c k=13 diastrand=0.0641 gmrstrand=0.00208 rstrand=14.8722 diacable=1.29 diains=1.06
                ~ inslayer=0.22 rac=0.41 gmrac=0.0171 diam=0.567 runits=mi gmrunits=ft radunits=in
                New LineSpacing.trench nconds=3 nphases=3 x=[0 0.5 1] h=[-4 -4 -4]
                New Line.a s b spacing=trench cncables=[c c c] earthmodel={earthModel} length=1 units=mi
                """
            )
            .Lines[0];

        AssertNear(new Complex(0.7982, 0.4463), line.ImpedanceOhms[0, 0], tolerance);
        AssertNear(new Complex(0.2849, -0.0143), line.ImpedanceOhms[0, 2], tolerance);
        Assert.Equal(384e-9 * 120 * Math.PI, line.ShuntSiemens[1, 1].Imaginary, 1e-7);
        Assert.Equal(LineKind.Cable, line.Kind);
    }

    // This one is configuration 607, with its neutral an inch away.
    [Fact]
    public void ATapeShieldedCableGivesThePublishedImpedance()
    {
        var line = Feeders
            .Read(
                """
                New TSData.t diashield=0.88 tapelayer=0.005 tapelap=50 diains=0.82 inslayer=0.22 diacable=1.06
                ~ rac=0.97 gmrac=0.0111 diam=0.368 runits=mi gmrunits=ft radunits=in
                New WireData.n rac=0.607 gmrac=0.01113 diam=0.368 runits=mi gmrunits=ft radunits=in
                New LineSpacing.trench nconds=2 nphases=1 x=[0 1] h=[-48 -48] units=in
                New Line.a s.1 b.1 spacing=trench tscables=[t] wires=[n] earthmodel=carson length=1 units=mi
                """
            )
            .Lines[0];

        AssertNear(new Complex(1.3425, 0.5124), line.ImpedanceOhms[0, 0], 3e-3);
    }

    [Theory]
    [InlineData("New Line.a s b c", "Overhead")]
    [InlineData("New Line.plug s b c", "Overhead")]
    [InlineData("New Line.UG_17 s b c", "Cable")]
    [InlineData("New Line.a s b c linetype=ug_cn", "Cable")]
    [InlineData("New Line.a s b r1=0.3 x1=0.1 r0=0.9 x0=0.3 c1=300 c0=300 units=km", "Cable")]
    [InlineData("New Line.a s b r1=3e-4 x1=1e-4 r0=9e-4 x0=3e-4 units=ft length=100", "Overhead")]
    [InlineData("New Line.a s b c switch=yes", "Switch")]
    [InlineData("New Transformer.t buses=[s x] kvs=[12.47 0.48]\nNew Line.a x b c", "Secondary")]
    public void TellsWhatALineIsBuiltAs(string script, string kind) =>
        Assert.Equal(kind, Feeders.Read(Code + script).Lines[0].Kind.ToString());

    [Theory]
    [InlineData("Open Line.a", "From", "None")]
    [InlineData("Open Line.a term=2\nOpen Line.a 1\nClose Line.a 1", "To", "None")]
    [InlineData("Open Line.a 2 1\nOpen Line.a 2 2\nOpen Line.a 2 3", "To", "None")]
    [InlineData("Line.a.bus2=s.4.5.6 switch=yes", "To", "None")]
    [InlineData("Disable Line.a", "Both", "None")]
    [InlineData("Line.a.r1=1e8 r0=1e8", "To", "None")]
    [InlineData("New Fuse.f Line.a 2\nNew Recloser.r monitoredobj=line.A", "None", "Both")]
    [InlineData("New Relay.r monitoredobj=Vsource.source switchedobj=Line.a switchedterm=2", "None", "To")]
    [InlineData("New Fuse.f Line.a state=[open open open]", "From", "From")]
    [InlineData("New SwtControl.c Line.a 2 action=o", "To", "To")]
    [InlineData("New SwtControl.c Line.a 2 normal=open\nClose Line.a 2", "None", "To")]
    public void FindsTheEndsThatAreOpenOrSwitched(string commands, string openEnds, string deviceEnds)
    {
        var line = Feeders.Read($"{Code}New Line.a s b c\n{commands}").Lines[0];

        Assert.Equal((openEnds, deviceEnds), (line.OpenEnds.ToString(), line.DeviceEnds.ToString()));
        Assert.True(line.CanSwitch);
    }

    private static void AssertNear(Complex expected, Complex actual, double tolerance) =>
        Assert.True((expected - actual).Magnitude <= tolerance, $"Expected {expected}, but found {actual}.");
}
