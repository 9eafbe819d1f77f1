using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Islanding;
using Stormline.Studies.Networks;
using Stormline.Studies.Tests.Networks;
using Stormline.Testing;
using static Stormline.Studies.Tests.Islanding.IslandingCases;

namespace Stormline.Studies.Tests.Islanding;

/// <summary>Islands stay apart from the dead grid, and run on the feeder file's own units.</summary>
public sealed class IslandingBoundaryTests
{
    private static readonly IslandingRequest TwoHours = Parse(
        """{ "kind": "islanding", "feeder": "feeder.dss", "durationProbabilities": [0, 1], "stepHours": 1 }"""
    );

    [Fact]
    public void TheBreakerOpensFirstAndTheGridStaysDead()
    {
        var request = Parse(File.ReadAllText(TestPaths.Case("island-backfeed/study.json")));

        var result = Run(request with { SwitchCost = 7 }, new DiskFiles(TestPaths.Case("island-backfeed")));

        Assert.Equal([new SwitchOperation("breaker", SwitchAction.Open, 7)], result.Steps[0].Operations);
        Assert.Equal([new Opening("breaker", HasSwitch: true)], result.Isolation);
        Assert.Equal(["a"], result.Steps[0].Zones.Single().Buses);
        Assert.Equal((93, 93), (result.Objective, result.Bound));
    }

    [Fact]
    public void EachFeederOfASubstationIsPartedFromItAndRunsOnItsOwnUnits()
    {
        var result = Run(TwoHours with { MaxOperationsPerStep = 0 }, Files(Substations.TwoFeeders));

        var zones = result.Steps[0].Zones;
        Assert.Equal(["cbn", "cbs"], result.Steps[0].Operations.Select(operation => operation.Switch));
        Assert.Equal(["n1", "n2", "n3", "s1"], zones.SelectMany(zone => zone.Buses));
        Assert.Equal(["diesel", "cell"], zones.Select(zone => zone.Source));
        Assert.Equal([800 + 20, 180 * 0.9 / 2], zones.Select(zone => zone.AvailableKw));
        Assert.Equal(["roof"], zones[0].Units);
        Assert.Equal(2 * 130, result.Objective);
        Assert.Equal(result.Objective, Run(result.Request, Files(Substations.TwoFeeders)).Objective);
    }

    [Fact]
    public void PvGoesWithItsBusWhenThatIsMoved()
    {
        var request = TwoHours with { Sources = [new() { Name = "diesel", Bus = "n1", AvailableKw = [60] }] };

        var result = Run(request, Files(Substations.TwoFeeders));

        Assert.Equal(["cbn", "cbs", "mid", "tie"], result.Steps[0].Operations.Select(operation => operation.Switch));
        Assert.Equal([60, 81 + 20], result.Steps[0].Zones.Select(zone => zone.AvailableKw));
    }

    [Fact]
    public void AFeederWithNoSourceIsFedByATieAndNeverThroughTheSubstation()
    {
        var request = TwoHours with { FeederUnits = new() { BatteriesFormGrids = false, SolarLevel = 0 } };

        var step = Run(request, Files(Substations.TwoFeeders)).Steps[0];

        Assert.Equal(new SwitchOperation("tie", SwitchAction.Close, 0), step.Operations[^1]);
        Assert.Equal(["cbn", "cbs"], step.Open);
        Assert.Equal(800 + 81, step.Zones.Single().AvailableKw);
    }

    [Theory]
    [InlineData("a", "head", "a")]
    [InlineData("bus", "sub", "bus a")]
    [InlineData("grid", "the supply to grid", "grid bus a")]
    public void WhereNoSwitchPartsThemTheStudySaysSoFirst(string bus, string opened, string live)
    {
        var request = TwoHours with { Sources = [new() { Bus = bus, AvailableKw = [100] }] };

        var result = Run(request, Files(Substations.NoSwitch));

        Assert.Equal([new Opening(opened, HasSwitch: false)], result.Isolation);
        Assert.Matches($"^No switch .* dead grid.*: {opened}\\.$", result.Warnings[0]);
        Assert.Equal(live, string.Join(' ', result.Steps[0].Zones.Single().Buses));
    }

    [Fact]
    public void ALockedBreakerLeavesThePartingToTheNextSwitch()
    {
        var request = TwoHours with
        {
            FeederUnits = new() { Use = false },
            Sources = [new() { Bus = "n3", AvailableKw = [100] }],
            Switches = [new() { Line = "hv", Locked = true }, new() { Line = "cbn", Locked = true }],
        };

        var result = Run(request, Files(Substations.TwoFeeders));

        Assert.Equal(["mid", "cbs"], result.Isolation.Select(opening => opening.Name));
        Assert.Contains(result.Warnings, warning => warning.EndsWith("islandAt: homes.", StringComparison.Ordinal));
    }

    [Fact]
    public void ASecondVoltageSourceIsDeadGridToo()
    {
        const string More = "new vsource.other bus1=far basekv=12.47\nnew line.far bus1=n3 bus2=far switch=y enabled=n";

        var result = Run(TwoHours, Files(Substations.TwoFeeders + More));

        Assert.All(result.Steps, step => Assert.Contains("far", step.Open));
    }

    [Fact]
    public void PlanningAgainDoesNotOpenTheBreakersTwice()
    {
        var first = Run(TwoHours, Files(Substations.TwoFeeders));
        var now = new ReplanOptions { Step = 2, Open = first.Steps[0].Open };

        var again = Run(TwoHours with { Replan = now }, Files(Substations.TwoFeeders));

        Assert.Empty(again.Steps[0].Operations);
        Assert.Equal(first.Steps[0].Open, again.Steps[0].Open);
    }

    [Theory]
    [InlineData("cbn", "n1 n2 n3")]
    [InlineData("cbn mid", "n1 n2")]
    public void AMicrogridIsPickedByTheLinesThatBoundIt(string lines, string live)
    {
        var result = Run(TwoHours with { IslandAt = lines.Split(' ') }, Files(Substations.TwoFeeders));

        Assert.Equal(lines.Split(' '), result.Isolation.Select(opening => opening.Name));
        Assert.Equal(live, string.Join(' ', result.Steps[0].Zones.Single().Buses));
    }

    [Theory]
    [InlineData("cbx", "n1", "$.islandAt[0]")]
    [InlineData("tie", "n1", "$.islandAt[0]")]
    [InlineData("cbs", "n1", "$.sources[0].bus")]
    public void APickThatMakesNoMicrogridIsRefusedByField(string line, string bus, string place)
    {
        var request = TwoHours with { IslandAt = [line], Sources = [new() { Bus = bus, AvailableKw = [1] }] };

        var errors = Assert.Throws<InputException>(() => Load(request, Files(Substations.TwoFeeders))).Errors;

        Assert.Equal(place, errors[0].Place);
    }

    [Fact]
    public void AFeederWithNothingToStartItNeedsASource() =>
        Assert.Equal(
            "$.sources",
            Assert.Throws<InputException>(() => Load(TwoHours, Files(Substations.NoSwitch))).Errors.Single().Place
        );

    [Fact]
    public void AOnePhaseSwitchCanFeedACentreTappedService()
    {
        const string Service = """
            new line.fuse bus1=n2.3 bus2=pole.3 phases=1 switch=y
            new transformer.can phases=1 windings=3 buses=[pole.3 x.1.0 x.0.2] kvs=[7.2 0.12 0.12] kvas=[25 25 25]
            new load.house bus1=x.1.2 phases=2 kv=0.208 kw=5
            """;

        Assert.Equal(2 * 135, Run(TwoHours, Files(Substations.TwoFeeders + Service)).Objective);
    }

    [Fact]
    public void FusesThatCanNeverOpenDoNotCountAsSwitches()
    {
        var fuses = Enumerable.Range(0, 600).Select(each =>
            $"new line.f{each} bus1=n2 bus2=p{each} switch=y\nnew line.g{each} bus1=p{each} bus2=q{each} switch=y\n"
        );

        var result = Run(TwoHours, Files(Substations.TwoFeeders + string.Concat(fuses)));

        Assert.Equal((2, 2 * 130), (result.Configurations, result.Objective));
    }

    [Fact]
    public void AFeederWithTooManyConfigurationsIsPlannedOnTheNearest()
    {
        // Each ring can be opened at any of its three switches.
        var rings = Enumerable.Range(0, 12).Select(each =>
            $"new line.a{each} bus1=n2 bus2=p{each} switch=y\nnew line.b{each} bus1=p{each} bus2=q{each} switch=y\n"
            + $"new line.c{each} bus1=q{each} bus2=n2 switch=y enabled=n\n"
        );
        var request = TwoHours with { FeederUnits = new() { BatteriesFormGrids = false }, Methods = [] };

        var result = Run(request, Files(Substations.TwoFeeders + string.Concat(rings)));

        Assert.Equal((10_000, 2 * 130, 0), (result.Configurations, result.Objective, result.Gap));
        Assert.Equal(["cbn", "cbs", "tie"], result.Steps[0].Operations.Select(operation => operation.Switch));
    }

    [Theory]
    [InlineData("iowa240/network.iowa240.dss", "", "CB_101 CB_201 CB_301", "Gen3 Bat2 Bat1")]
    [InlineData("ieee9500/ieee9500_base.dss", "ln2000001_sw", "ln2000001_sw", "microturb-1")]
    [InlineData(
        "ieee9500/ieee9500_base.dss",
        "",
        "hvmv69s1b2_sw hvmv69s2b2_sw hvmv69s3b2_sw",
        "steamgen1 lngengine1800 microturb-1"
    )]
    public void APublicFeederRunsOnItsOwnUnits(string master, string islandAt, string opened, string sources)
    {
        var request = TwoHours with
        {
            Feeder = master,
            IslandAt = islandAt.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            Methods = [],
        };

        var result = Run(request, new DiskFiles(TestPaths.Shared("data/feeders")));

        Assert.Equal(opened.Split(' '), result.Isolation.Select(each => each.Name).Order(StringComparer.Ordinal));
        Assert.Equal(sources.Split(' '), result.Steps[0].Zones.Select(zone => zone.Source));
        Assert.InRange(result.Objective!.Value, result.Baseline!.Objective, result.Bound!.Value);
        Assert.InRange(result.Steps[0].Noncritical.Kw / result.Steps[0].Noncritical.DemandKw, 0.7, 1);
    }

    [Fact]
    public void WithNoTimeAQuickPlanAndItsBoundEncloseTheOptimum() =>
        Assert.All(Enumerable.Range(1, 40), seed =>
        {
            var request = Random(seed) with { MaxOperationsPerStep = 4 + (seed % 4) };
            var exact = Run(request);

            var quick = Run(request with { Solve = new() { TimeLimitSeconds = 1e-9 } });

            Assert.Equal(StopReason.Time, quick.StopReason);
            Assert.InRange(exact.Objective!.Value, quick.Objective!.Value - 1e-6, quick.Bound!.Value + 1e-6);
            Assert.True(quick.Objective >= (quick.Baseline?.Objective ?? double.MinValue) - 1e-6);
        });

    private static UploadedFiles Files(string feeder) => new([InputFile.FromText("feeder.dss", feeder)]);
}
