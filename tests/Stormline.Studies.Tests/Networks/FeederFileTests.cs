using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Tests.Design;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Networks;

/// <summary>The loops that studies open, and the breakers that they assume.</summary>
public sealed class FeederFileTests
{
    private const string Substation = """
        New Circuit.c basekv=69 bus1=hv
        New Transformer.t buses=[hv sub] kvs=[69 12.47] kvas=[30000 30000]
        New Line.l1 sub a length=2 units=kft
        New Line.l2 a b length=2 units=kft
        New Load.b bus1=b kv=12.47 kw=200

        """;

    private const string Others = "New Load.others bus1=sub kv=12.47 kw=9000\n";

    // In a ring of equal lines, the flow from one side is each load's share by the lever rule.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void ARingOpensWhereLeastCurrentFlows(int seed)
    {
        const int Lines = 8;
        var random = new Random(seed);
        var kw = Enumerable.Range(0, Lines).Select(bus => bus == 0 ? 0 : random.Next(50, 500)).ToList();
        var first = kw.Select((each, bus) => each * (Lines - bus) / (double)Lines).Sum();
        var least = Enumerable.Range(0, Lines).MinBy(line => Math.Abs(first - kw.Take(line + 1).Sum()));
        var ring = kw.Select(
            (each, i) =>
                $"New Line.l{i} b{i} b{(i + 1) % Lines} length=1 units=kft\nNew Load.d{i} bus1=b{i} kv=12.47 kw={each}"
        );

        var feeder = Read($"New Circuit.c basekv=12.47 bus1=b0\n{string.Join('\n', ring)}");

        Assert.Equal([$"l{least}"], Ties(feeder));
        Assert.Contains($"Line.l{least} closes a loop", feeder.Warnings[0], StringComparison.Ordinal);
        var network = NetworkBuilder.Build(feeder, new HashSet<int>(), 150, []);
        Assert.Equal($"l{least}", Assert.Single(network.Branches.Skip(network.TreeBranches)).Name);
    }

    [Theory]
    // The spur carries less than the one-phase line, which could not feed its other phases.
    [InlineData(
        "New Line.spur a x length=9\nNew Line.back x.1 b.1 phases=1\nNew Load.x bus1=x.1 phases=1 kv=7.2 kw=300",
        "back"
    )]
    [InlineData("New Line.p a x\nNew Line.q x y switch=yes\nNew Line.r y z\nNew Line.t z b", "q")]
    [InlineData("New Line.beside a b", null)]
    [InlineData("New Line.p b.1 x.1 phases=1\nNew Line.q x.1 z.1 phases=1\nNew Line.r b.2 z.2 phases=1", null)]
    [InlineData(
        "New Transformer.p phases=1 buses=[b.1 x.1] kvs=[7.2 7.2]\nNew Transformer.q like=p buses=[b.2 x.2]",
        null
    )]
    public void OnlyAPhaseThatReachesABusTwiceIsOpened(string further, string? tie)
    {
        var feeder = Read(Substation + further);

        Assert.Equal(tie, Ties(feeder).SingleOrDefault());
        Assert.Equal(feeder.Buses.Count, NetworkBuilder.Build(feeder, new HashSet<int>(), 150, []).Nodes.Length);
    }

    [Fact]
    public void ALoopThatTheRequestOpensIsLeftAlone() =>
        Assert.Empty(Ties(Read(Substation + "New Line.p a x\nNew Line.q x b switch=yes", "Q")));

    [Fact]
    public void AGridIsMeshedByDesign()
    {
        var lines =
            from row in Enumerable.Range(0, 4)
            from column in Enumerable.Range(0, 3)
            select $"New Line.h{row}{column} b{row}{column} b{row}{column + 1}\n"
                + $"New Line.v{row}{column} b{column}{row} b{column + 1}{row}";

        var failure = Assert.Throws<InputException>(() =>
            Read($"New Circuit.c basekv=12.47 bus1=b00\n{string.Join('\n', lines)}")
        );

        Assert.Contains("one of 9 among 16 buses", failure.Errors[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData(Others, "l1 From")]
    [InlineData("New EnergyMeter.m Line.L1", "l1 From")]
    [InlineData("New EnergyMeter.m Line.l1 enabled=no", "")]
    [InlineData("New EnergyMeter.m Line.l1 2\nEdit Line.l1 bus1=a bus2=sub", "l1 To")]
    [InlineData("New EnergyMeter.m Line.l1\nNew EnergyMeter.n Line.l2", "l1 From")]
    [InlineData("New Line.f2 sub c length=1 units=kft\nNew Load.c bus1=c kv=12.47", "l1 From, f2 From")]
    [InlineData(Others + "New EnergyMeter.m Line.l1\nEdit Line.l1 bus1=x\nNew Line.k sub x switch=yes", "")]
    [InlineData(Others + "New EnergyMeter.m Line.l1\nNew Recloser.r Line.l1", "")]
    [InlineData("Edit Line.l1 bus1=x\nNew Line.k sub x switch=y\nNew Line.f x c length=1\nNew Load.c bus1=c", "")]
    [InlineData(Others + "Edit Line.l1 bus1=x\nNew Transformer.reg buses=[sub x] kvs=[12.47 12.47]", "l1 From")]
    public void AFeederHeadWithNoSwitchGetsABreaker(string further, string breakers)
    {
        var feeder = Read(Substation + further);

        var assumed = feeder
            .Lines.SelectMany(line => line.Devices.Where(device => device.Kind == DeviceKind.Relay))
            .Select(device => $"{device.Name} {device.End}")
            .ToList();
        Assert.Equal(breakers, string.Join(", ", assumed));
        Assert.Equal(assumed.Count, feeder.Warnings.Count(text => text.Contains("breaker is assumed")));
    }

    [Fact]
    public void ASourceOnABusWithItsNameTurnedRoundFeedsThatBus()
    {
        var feeder = Read("New Circuit.c basekv=12.47 bus1=sub-f1x\nNew Line.l f1-subx a length=1 units=kft");

        Assert.Equal(("f1-subx", 2), (feeder.Source.Bus, feeder.Buses.Count));
        Assert.StartsWith("feeder.dss:1: Nothing is joined", Assert.Single(feeder.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ASourceThatFeedsNothingIsRefused()
    {
        var feeder = Read("New Circuit.c basekv=12.47 bus1=station\nNew Line.l station1 a");

        var failure = Assert.Throws<InputException>(() => NetworkBuilder.Build(feeder, new HashSet<int>(), 150, []));

        Assert.Contains("'station1'", failure.Errors[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AFaultSparesTheOtherFeedersOfItsSubstation()
    {
        var result = DesignRuns.Run(new DiskFiles(TestPaths.Case("no-feeder-breaker")));

        // 200 kW for 10 hours at $14 a kWh, and one pole.
        Assert.Equal((2000 * 14) + 4000, result.Objective.GetValueOrDefault(), 1e-6);
        Assert.Contains(result.Warnings, text => text.Contains("breaker is assumed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("epri-ckt5/Master_ckt5.dss")]
    [InlineData("ieee9500/ieee9500_base.dss")]
    [InlineData("iowa240/network.iowa240.dss")]
    [InlineData("greensboro/uhs9_1247/Master.dss")]
    [InlineData("greensboro/uhs4_1247/uhs4_1247--p1umv7/Master.dss")]
    [InlineData("greensboro/uhs4_1247/uhs4_1247--p1umv8/Master.dss")]
    public void AUtilitysFeederBecomesATreeWithAllItsLoad(string master)
    {
        var errors = new InputErrors();
        var feeder = FeederFile.Read(master, null, new DiskFiles(TestPaths.Shared("data/feeders")), errors);
        errors.ThrowIfAny();

        var network = NetworkBuilder.Build(feeder!, new HashSet<int>(), 150, []);

        Assert.Equal(feeder!.TotalKw, network.Loads.Sum(load => load.Kw), 1e-6);
    }

    private static IEnumerable<string> Ties(Feeder feeder) =>
        feeder.Lines.Where(line => line.IsOpen).Select(line => line.Name);

    private static Feeder Read(string script, params string[] heldOpen)
    {
        var master = InputFile.FromText("feeder.dss", script);
        return FeederFile.AsStudied(DssReader.Read(master, new UploadedFiles([master])), heldOpen);
    }
}
