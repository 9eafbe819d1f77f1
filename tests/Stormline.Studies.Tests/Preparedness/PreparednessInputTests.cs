using Stormline.Inputs;
using Stormline.Studies.Preparedness;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Preparedness;

public sealed class PreparednessInputTests
{
    private const string Site = """ "site": { "latitude": 28, "longitude": -97 } """;

    [Theory]
    [InlineData("""{ "mobile": { "sites": ["b3", "b33"] } }""", "$.mobile.sites[1]", "Unknown bus 'b33'")]
    [InlineData(
        """{ "mobile": { "storage": [{ "name": "s", "kw": 1, "kwh": 1 }] } }""",
        "$.mobile.sites",
        "Name the buses"
    )]
    [InlineData(
        """{ "crews": { "available": 3, "regions": [{ "name": "n", "root": "b0", "min": 4 }] } }""",
        "$.crews.regions[0].min",
        "'n' needs 4"
    )]
    [InlineData(
        """
            { "crews": { "regions": [{ "name": "n", "root": "b1", "min": 1 },
                { "name": "s", "root": "b2", "min": 1 }] } }
            """,
        "$.crews.regions[1].min",
        "to 2"
    )]
    [InlineData(
        """{ "crews": { "regions": [{ "name": "n", "root": "x" }] } }""",
        "$.crews.regions[0].root",
        "Unknown bus"
    )]
    [InlineData("""{ "costs": { "shedPerKwh": 1e9 } }""", "$.costs.shedPerKwh", "from 0 to 1e7")]
    [InlineData("""{ "crews": { "own": 3, "available": 2 } }""", "$.crews.available", "below 3")]
    [InlineData("""{ "switches": [{ "line": "l1", "at": "b7" }] }""", "$.switches[0].at", "no end at 'b7'")]
    [InlineData(
        """{ "generators": [{ "name": "g", "bus": "b1", "kw": 9, "fuelLitres": 9, "tankLitres": 5 }] }""",
        "$.generators[0].fuelLitres",
        "more than"
    )]
    [InlineData(
        $$"""{ "scenarios": { "forecast": "priorities.csv", {{Site}} } }""",
        "priorities.csv:1",
        "Expected ATCF"
    )]
    [InlineData($$"""{ "scenarios": { "forecast": "none.fst", {{Site}} } }""", "$.scenarios.forecast", "none.fst")]
    [InlineData(
        $$"""{ "scenarios": { "storm": { "track": [] }, {{Site}} } }""",
        "$.scenarios.storm.track",
        "two or more"
    )]
    [InlineData("""{ "scenarios": { "forecast": "x", "file": "damage.csv" } }""", "$.scenarios", "only one")]
    [InlineData(
        """{ "plan": { "mobileGenerators": [{ "type": "meg", "bus": "b1" }] } }""",
        "$.plan.mobileGenerators[0].bus",
        "not in mobile.sites"
    )]
    [InlineData("""{ "plan": { "fuel": [{ "bus": "b3", "litres": 5 }] } }""", "$.plan.fuel[0]", "no such generator")]
    [InlineData(
        """{ "generators": [{ "name": "MEG", "bus": "b7", "kw": 9 }] }""",
        "$.mobile.generators[0].name",
        "'b7' has a generator of this name"
    )]
    [InlineData("""{ "validation": { "alphas": [0.5, 1] } }""", "$.validation.alphas[1]", "below 1")]
    [InlineData("""{ "design": { "result": "expected.json" } }""", "expected.json: $.plan.crews", "Unknown field")]
    public void BadInputIsRefusedAtItsPlace(string overrides, string place, string message)
    {
        var errors = Assert
            .Throws<InputException>(() => PreparednessRuns.Read(PreparednessRuns.Small, overrides))
            .Errors;

        Assert.Contains(errors, error =>
            error.Place == place && error.Message.Contains(message, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void AllFaultsOfAGivenPlanComeTogetherAndNoneFollowsFromAnother()
    {
        const string Plan = """
            { "plan": {
              "mobileGenerators": [{ "type": "meg" }, { "type": "mg", "bus": "b1" }, { "type": "mg", "bus": "b5" }],
              "fuel": [{ "bus": "b7", "litres": -5 }, { "bus": "x", "litres": 5 }, { "bus": "b5", "litres": 5 }],
              "crews": [{ "region": "all", "count": -1 }, { "region": "north", "count": 1 }] } }
            """;

        var errors = Assert.Throws<InputException>(() => PreparednessRuns.Read(PreparednessRuns.Small, Plan)).Errors;

        Assert.Equal(
            [
                "$.plan.crews[0].count",
                "$.plan.crews[1].region",
                "$.plan.fuel[0].litres",
                "$.plan.fuel[1].bus",
                "$.plan.mobileGenerators[0].bus",
                "$.plan.mobileGenerators[1].bus",
                "$.plan.mobileGenerators[1].type",
                "$.plan.mobileGenerators[2].type",
            ],
            errors.Select(error => error.Place).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void AScoredPlanThatLeavesOwnCrewsIdleIsWarnedOf()
    {
        const string Overrides = """
            { "solve": { "method": "evaluate" }, "plan": { "crews": [{ "region": "n", "count": 1 }] },
              "crews": { "own": 3, "regions": [{ "name": "n", "root": "b1" }, { "name": "s", "root": "b2" }] } }
            """;

        var warning = Assert.Single(PreparednessRuns.Read(PreparednessRuns.Small, Overrides).Warnings);

        Assert.StartsWith("The given plan sends 2 of the utility's own crews", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void ARegionIsWhatLiesBelowItsRootLessTheRegionsBelow()
    {
        var rules = PreparednessRuns
            .Read(
                PreparednessRuns.Small,
                """
                { "crews": { "regions": [{ "name": "far", "root": "b4" }, { "name": "near", "root": "b0" }] } }
                """
            )
            .Rules;

        var far = rules.Network.Nodes.Where((_, node) => rules.Regions.OfNode[node] == 0).Select(node => node.Bus);

        Assert.Equal(["b4", "b7"], far);
    }

    [Fact]
    public void WhatADesignBoughtIsOnTheFeeder()
    {
        var files = PreparednessRuns.SmallWith(
            (
                "result.json",
                """
                { "plan": { "hardening": [{ "line": "l4", "poleType": "class2" }],
                    "switches": [{ "line": "l2", "at": "b0" }], "generators": [{ "bus": "b6" }] },
                  "request": { "generator": { "kw": 250 } } }
                """
            )
        );

        var (before, after) = (
            PreparednessRuns.Read(files),
            PreparednessRuns.Read(files, """{ "design": { "result": "result.json", "fuelLitres": 70 } }""")
        );

        Assert.Single(before.OutageOf(before.Storms.Draw(0), 0).Faults);
        Assert.Empty(after.OutageOf(after.Storms.Draw(0), 0).Faults);
        Assert.Equal(before.Rules.Zones.Count + 1, after.Rules.Zones.Count);
        Assert.Contains(after.Rules.Units, unit =>
            unit is GeneratorUnit { Name: "design-b6", Kw: 250, FuelLitres: 70, Fleet: null }
        );
        Assert.Contains(after.Warnings, warning => warning.Contains("no row for class2", StringComparison.Ordinal));
    }

    [Fact]
    public void SourcesInTheFeederFileAreUsed()
    {
        var feeder =
            File.ReadAllText(TestPaths.Case("small-preparedness/feeder.dss"))
            + "\nNew Generator.g bus1=b1 kv=12.47 kw=80"
            + "\nNew Storage.s bus1=b2 kv=12.47 kwrated=20 kwhrated=60 %stored=50";

        var units = PreparednessRuns.Read(PreparednessRuns.SmallWith(("feeder.dss", feeder))).Rules.Units;

        Assert.Contains(units, unit => unit is GeneratorUnit { Name: "g", Kw: 80, FuelLitres: 0 });
        Assert.Contains(units, unit => unit is BatteryUnit { Name: "s", Battery.StartKwh: 30 });
    }

    [Theory]
    [InlineData("", 20, 0.9, 0.9)]
    [InlineData("%reserve=30 %EffCharge=70 %EffDischarge=80", 30, 0.7, 0.8)]
    [InlineData("%stored=10", 10, 0.9, 0.9)]
    public void ABatteryInTheFeederFileKeepsItsReserveAndEfficiencies(
        string properties,
        double reserveKwh,
        double charging,
        double discharging
    )
    {
        var feeder =
            File.ReadAllText(TestPaths.Case("small-preparedness/feeder.dss"))
            + $"\nNew Storage.s bus1=b2 kv=12.47 kwrated=20 kwhrated=100 {properties}";

        var units = PreparednessRuns.Read(PreparednessRuns.SmallWith(("feeder.dss", feeder))).Rules.Units;

        var battery = units.OfType<BatteryUnit>().Single(unit => unit.Name == "s").Battery;
        Assert.Equal(
            (reserveKwh, charging, discharging),
            (battery.ReserveKwh, battery.ChargeEfficiency, battery.Efficiency)
        );
    }
}
