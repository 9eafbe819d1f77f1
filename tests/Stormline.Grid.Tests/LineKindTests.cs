namespace Stormline.Grid.Tests;

/// <summary>Lines that a file marks only by their names, lengths, reactances or voltages.</summary>
public sealed class LineKindTests
{
    private const string Codes = """
        New Linecode.k nphases=3 r1=0.7 x1=0.13 r0=1.5 x0=0.4 c1=0 c0=0 units=km
        New Linecode.w nphases=3 r1=0.3 x1=0.4 r0=0.8 x0=1.4 units=km
        New Linecode.round r1=0.1 x1=0.1 units=km
        New Linecode.spacer_cable like=k units=km
        New Linecode.240XLPE like=w units=km
        New Linecode.recloser_3 like=w units=km
        New Linecode.BUSBAR like=w units=km
        New Linecode.4/0Triplex like=w units=km
        New Linecode.4_ACSRx1/0_TPX like=w units=km

        """;

    [Theory]
    [InlineData("l linecode=k length=1 units=km", "Cable", "reactance of a cable, and is taken as one")]
    [InlineData("l linecode=k length=3000 units=ft", "Cable", "reactance of a cable, and is taken as one")]
    [InlineData("l linecode=k length=1 units=km linetype=oh", "Overhead", null)]
    [InlineData("l linecode=spacer_cable length=1 units=km", "Overhead", null)]
    [InlineData("l r1=0.7 x1=0.13 length=1 units=km", "Overhead", "but is taken as overhead")]
    [InlineData("l linecode=round length=1 units=km", "Overhead", "but is taken as overhead")]
    [InlineData("l length=1 units=km", "Overhead", null)]
    [InlineData("l linecode=240XLPE length=1 units=km", "Cable", "named as a cable")]
    [InlineData("x_FUSE linecode=k length=5 units=ft", "Switch", "named as a fuse or switch")]
    [InlineData("x_FUSE linecode=k length=5 units=ft linetype=oh", "Overhead", null)]
    [InlineData("1160486ELB linecode=w length=5 units=ft", "Switch", "named as a fuse or switch")]
    [InlineData("l linecode=recloser_3 length=1 units=m", "Switch", "named as a fuse or switch")]
    [InlineData("fuse7 linecode=w length=500 units=ft", "Overhead", "too long to be one")]
    [InlineData("swan_st linecode=w length=40 units=ft", "Overhead", null)]
    [InlineData("l linecode=w length=1 units=ft", "Jumper", null)]
    [InlineData("l linecode=BUSBAR length=20 units=ft", "Jumper", null)]
    [InlineData("l linecode=w length=10 units=ft", "Overhead", null)]
    [InlineData("l linecode=4/0Triplex length=50 units=ft", "Secondary", null)]
    [InlineData("l linecode=4_ACSRx1/0_TPX length=50 units=ft", "Overhead", null)]
    public void TakesALineForWhatItShows(string line, string kind, string? warning)
    {
        var feeder = Feeders.Read($"{Codes}New Line.{line} bus1=s bus2=a");

        Assert.Equal(kind, feeder.Lines[0].Kind.ToString());
        Assert.Equal(warning is null ? 0 : 1, feeder.Warnings.Count);
        Assert.All(feeder.Warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("New Transformer.t buses=[a b] kvs=[69 12.47]", "Transmission", 1)]
    [InlineData("New Transformer.t buses=[a b] kvs=[69 12.47]\nEdit Line.l linetype=oh", "Overhead", 0)]
    [InlineData("", "Overhead", 1)]
    public void ALineAbove40KvHasPolesOnlyIfItSaysSoOrNothingLiesBelow(string further, string kind, int warnings)
    {
        var feeder = Feeders.ReadWhole($"New Circuit.c basekv=69 bus1=s\nNew Line.l s a length=2 units=mi\n{further}");

        Assert.Equal((kind, warnings), (feeder.Lines[0].Kind.ToString(), feeder.Warnings.Count));
    }

    // The counts are those of the files' own names and line codes.
    [Theory]
    [InlineData("iowa240/network.iowa240.dss", "Jumper", 196)]
    [InlineData("ieee9500/ieee9500_base.dss", "Transmission", 10)]
    public void FindsTheKindsOfAUtilitysLines(string master, string kind, int count) =>
        Assert.Equal(count, Feeders.Public(master).Lines.Count(line => line.Kind.ToString() == kind));

    [Fact]
    public void FindsTheFusesThatEpriKnowsOnlyByName() =>
        Assert.Equal(
            95,
            Feeders
                .Public("epri-ckt5/Master_ckt5.dss")
                .Lines.Count(line => line is { IsSwitch: true, Devices: [{ Kind: DeviceKind.Fuse }] })
        );
}
