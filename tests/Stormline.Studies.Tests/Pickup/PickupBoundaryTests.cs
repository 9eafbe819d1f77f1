using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Pickup;
using Stormline.Studies.Tests.Networks;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Pickup;

/// <summary>Islands stay apart from the dead grid, and start on the feeder file's own units.</summary>
public sealed class PickupBoundaryTests
{
    private const string Request = """
        { "kind": "pickup", "feeder": "feeder.dss", "steps": 3, "strategies": ["centralized"],
          "scenarios": { "count": 200, "fresh": 200 } }
        """;

    [Fact]
    public void TheBreakerOpensFirstAndALoadOnTheGridsSideStaysDark()
    {
        var feeder = File.ReadAllText(TestPaths.Case("island-backfeed/feeder.dss")) + "\nNew Load.far bus1=grid";

        var result = Run("""{ "generators": [{ "name": "g", "bus": "a", "kw": 1000 }] }""", feeder);

        Assert.Equal([new Opening("breaker", HasSwitch: true)], result.Isolation);
        Assert.Equal(["h"], PickedUp(result));
        Assert.Contains(result.Warnings, warning => warning.EndsWith("islandAt: far.", StringComparison.Ordinal));
    }

    [Fact]
    public void EachFeederOfASubstationStartsOnItsOwnUnits()
    {
        var result = Run("{}", Substations.TwoFeeders);

        var plan = result.Strategies[Strategy.Centralized];
        Assert.Equal(["cbn", "cbs"], result.Isolation.Select(opening => opening.Name));
        Assert.Equal(["diesel", "cell"], result.Islands.Select(island => island.Former));
        Assert.Equal(["homes", "mill", "shop"], PickedUp(result));
        Assert.Equal([0, 20, 20], result.Request.Solar.Single().ForecastKw);
        Assert.True(plan.Feasible);

        // The battery gives its one load's phase alone.
        Assert.Equal([0, 20, 0], plan.Steps[^1].Units.Single(unit => unit.Name == "cell").KwByPhase);
    }

    [Theory]
    [InlineData("""{ "feederUnits": { "batteriesFormGrids": false } }""", "homes mill")]
    [InlineData("""{ "feederUnits": { "use": false } }""", "")]
    [InlineData("""{ "generators": [{ "name": "small", "bus": "N1", "kw": 10 }] }""", "shop")]
    [InlineData("""{ "storage": [{ "name": "CELL", "bus": "s1", "kw": 300, "kwh": 200 }] }""", "homes mill")]
    public void TheRequestCanReplaceOrForgoTheFilesUnits(string overrides, string restored) =>
        Assert.Equal(restored, string.Join(' ', PickedUp(Run(overrides, Substations.TwoFeeders))));

    [Fact]
    public void WhereNoSwitchPartsThemTheStudySaysSoFirst()
    {
        var result = Run("""{ "generators": [{ "name": "g", "bus": "a", "kw": 1000 }] }""", Substations.NoSwitch);

        Assert.Equal([new Opening("head", HasSwitch: false)], result.Isolation);
        Assert.Matches("^No switch .* dead grid.*: head\\.$", result.Warnings[0]);
    }

    [Fact]
    public void AnIslandBeyondAFaultIsPartedFromIt()
    {
        const string Beyond = """
            { "faults": { "lines": ["n"] }, "generators": [{ "name": "g", "bus": "n3", "kw": 900 }] }
            """;

        var result = Run(Beyond, Substations.TwoFeeders);

        Assert.Equal(["cbs", "mid"], result.Isolation.Select(opening => opening.Name));
        Assert.Equal(["mill", "shop"], PickedUp(result));
    }

    [Fact]
    public void APickedMicrogridIsAllThatTheResultCounts()
    {
        var result = Run("""{ "islandAt": ["cbn", "mid"] }""", Substations.TwoFeeders);

        Assert.Equal(["homes"], result.Loads.Select(load => load.Name));
        Assert.Equal(1, result.Strategies[Strategy.Centralized].RestoredShare[^1]);
        Assert.Equal(["bus", "n1", "n2", "n3"], result.Feeder.Buses.Select(bus => bus.Name));
    }

    [Fact]
    public void AUnitOutsideThePickedMicrogridIsRefused()
    {
        const string Outside = """{ "islandAt": ["cbs"], "generators": [{ "name": "g", "bus": "n2", "kw": 10 }] }""";

        var errors = Assert.Throws<InputException>(() => Run(Outside, Substations.TwoFeeders)).Errors;

        Assert.Equal("$.generators[0].bus", errors.Single().Place);
    }

    [Fact]
    public void PvThatWouldSwampItsIslandIsHeldDown()
    {
        var result = Run("{}", Substations.TwoFeeders + "new pvsystem.farm bus1=n2 kv=12.47 kva=5000 pmpp=5000");

        Assert.Equal(110 / 2, result.Request.Solar.Sum(unit => unit.ForecastKw[^1]), 0.01);
        Assert.Equal(["homes", "mill", "shop"], PickedUp(result));
    }

    [Theory]
    [InlineData("iowa240/network.iowa240.dss", "[]", "Gen3 Bat2 Bat1")]
    [InlineData("ieee9500/ieee9500_base.dss", """["ln2000001_sw"]""", "microturb-1")]
    public void APublicFeederHasAGoodPlanWithNoTimeToSearch(string master, string islandAt, string formers)
    {
        var overrides = $$"""
            { "feeder": "{{master}}", "islandAt": {{islandAt}}, "steps": 6, "solve": { "timeLimitSeconds": 1e-9 } }
            """;

        var result = Run(overrides, new DiskFiles(TestPaths.Shared("data/feeders")));

        var plan = result.Strategies[Strategy.Centralized];
        Assert.Equal(formers.Split(' '), result.Islands.Select(island => island.Former));
        Assert.True(plan.Feasible);
        Assert.InRange(plan.RestoredShare[^1], 0.8, 1);
        Assert.InRange(plan.Objective, 0.6 * plan.Bound!.Value, plan.Bound.Value);
        Assert.InRange(plan.VoltageErrorPu!.Value, 0, 0.02);
    }

    private static IEnumerable<string> PickedUp(PickupResult result) =>
        result.Strategies[Strategy.Centralized].Steps.SelectMany(step => step.PickedUp).Order(StringComparer.Ordinal);

    private static PickupResult Run(string overrides, string feeder) =>
        Run(overrides, new UploadedFiles([InputFile.FromText("feeder.dss", feeder)]));

    private static PickupResult Run(string overrides, InputFiles files) =>
        (PickupResult)StudyDriver.Run(PickupStudy.Load(ToyBlackout.With(Request, overrides), files)).Result;
}
