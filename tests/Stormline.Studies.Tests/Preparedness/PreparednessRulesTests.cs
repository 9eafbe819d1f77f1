using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Preparedness;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Preparedness;

/// <summary>Cases whose loss can be worked out by hand: two loads of 100 kW, for 6 hours from 9:00.</summary>
public sealed class PreparednessRulesTests
{
    private const double LoadHour = 14 * 100;
    private const double LineOut = 6 * 225;

    private const string Feeder = """
        New Circuit.hand basekv=12.47 bus1=sub
        New Line.head bus1=sub bus2=a length=0.3 units=kft
        New Line.sw bus1=a bus2=b switch=yes
        New Line.tail bus1=b bus2=c length=0.3 units=kft
        New Load.b bus1=b kv=12.47 kw=100 kvar=0
        New Load.c bus1=c kv=12.47 kw=100 kvar=0
        """;

    private const string Request = """
        { "kind": "preparedness", "feeder": "feeder.dss", "stepHours": 1, "horizonHours": 6, "crews": { "own": 0 },
          "scenarios": { "file": "damage.csv", "startHour": 9, "sun": { "inStorm": 1, "afterStorm": 1 } },
          "solve": { "gap": 1e-6 } }
        """;

    private static PreparednessResult Run(string line, string overrides, string feeder = Feeder)
    {
        var damage =
            $"scenario,line,failed_h,storm_end_h,repair_h,poles_down\n1,{(line == "" ? ",,,," : $"{line},0,1,2,1")}";
        return PreparednessRuns.Run(
            PreparednessRuns.Files(("feeder.dss", feeder), ("damage.csv", damage), ("study.json", Request)),
            overrides
        );
    }

    private static void AssertProven(double expected, PreparednessResult result)
    {
        Assert.Equal(expected, result.Objective!.Value, 0.05);
        Assert.Equal(expected, result.Bound!.Value, 0.05);
    }

    [Fact]
    public void WithNoCrewsTheLineStaysDown() => AssertProven((12 * LoadHour) + LineOut, Run("head", "{}"));

    [Fact]
    public void ACrewStartsWhenTheStormEnds() =>
        AssertProven((6 * LoadHour) + (3 * 225) + 4285, Run("head", """{ "crews": { "own": 0, "available": 2 } }"""));

    [Fact]
    public void WithNoFuelNoGeneratorIsStaged() =>
        AssertProven(
            (12 * LoadHour) + LineOut,
            Run(
                "head",
                """
                { "fuel": { "availableLitres": 0 },
                  "mobile": { "sites": ["b"], "generators": [{ "name": "meg", "kw": 200, "cost": 1 }] } }
                """
            )
        );

    [Fact]
    public void FuelIsDeliveredForWhatIsBurntBeyondWhatIsOnSite()
    {
        const double Litres = 6 * 200 * (0.08145 + 0.246);

        var result = Run("head", """{ "generators": [{ "name": "dg", "bus": "b", "kw": 200, "fuelLitres": 100 }] }""");

        AssertProven(LineOut + 8 + Litres + (4 * (Litres - 100)), result);
        Assert.Equal(Litres - 100, Assert.Single(result.Plan.Fuel).Litres, 0.01);
    }

    [Fact]
    public void AMobileBatteryGivesItsChargeLessItsLosses() =>
        AssertProven(
            (12 * LoadHour) - (14 * 380) + LineOut + 500,
            Run(
                "head",
                """
                { "mobile": { "sites": ["b"], "storage": [{ "name": "mes", "kw": 100, "kwh": 400, "cost": 500 }] } }
                """
            )
        );

    [Theory]
    [InlineData("grid-following", 0, 0)]
    [InlineData("hybrid", 6, 0)]
    [InlineData("grid-forming", 12, 8)]
    public void EachKindOfPvServesWhatItCanReach(string type, int loadHours, double switching) =>
        AssertProven(
            ((12 - loadHours) * LoadHour) + LineOut + switching,
            Run("head", $$"""{ "solar": [{ "name": "pv", "bus": "b", "kw": 400, "type": "{{type}}" }] }""")
        );

    [Fact]
    public void OnADeadBusOnlyItsOwnLoadIsServed() =>
        AssertProven(
            (6 * LoadHour) + LineOut + 8,
            Run(
                "tail",
                """
                { "solar": [{ "name": "pv", "bus": "b", "kw": 400, "type": "grid-forming" }] }
                """
            )
        );

    [Theory]
    [InlineData("partial", 9)]
    [InlineData("whole", 6)]
    public void WholeLoadsLeaveSomePowerUnused(string shedding, int loadHours) =>
        Assert.Equal(
            (12 - loadHours) * LoadHour,
            Run(
                "head",
                $$"""{ "shedding": "{{shedding}}", "storage": [{ "name": "s", "bus": "b", "kw": 150, "kwh": 9000 }] }"""
            )
                .Scenarios[0]
                .Loss.Shed,
            0.01
        );

    [Fact]
    public void TheHighestPriceOfLostLoadStillSolves()
    {
        var result = Run("head", """{ "costs": { "shedPerKwh": 1e7 }, "crews": { "own": 0, "available": 2 } }""");

        Assert.Equal((600 * 1e7) + (3 * 225) + 4285, result.Objective!.Value, 1.0);
        Assert.Equal(StopReason.Gap, result.StopReason);
    }

    [Fact]
    public void ALostSupplyDarkensAnUndamagedFeeder() =>
        AssertProven(4 * LoadHour, Run("", """{ "substationOutage": { "fromHour": 1, "hours": 2 } }"""));

    [Fact]
    public void ATieCarriesNoMoreThanItsRating()
    {
        var ratingKva = 6 * 12.47 * Math.Sqrt(3);

        var result = Run(
            "head",
            """{ "switches": [{ "line": "head", "at": "sub" }] }""",
            Feeder
                + "\n"
                + """
                New Line.tie bus1=sub bus2=c switch=yes normamps=6
                Open Line.tie term=2
                """
        );

        Assert.All(result.WorstStorm.Steps, step => Assert.InRange(step.ServedKw, 0.994 * ratingKva, ratingKva + 1e-6));
        Assert.Equal(StopReason.Gap, result.StopReason);
        Assert.InRange(result.AcCheck!.HighestLoading!.Value, 0.98, 1.01);
    }

    [Fact]
    public void AStormThatMissesCostsNothing()
    {
        var result = Run(
            "",
            """
            { "crews": { "own": 1, "available": 3 },
              "mobile": { "sites": ["b"], "generators": [{ "name": "meg", "kw": 200, "cost": 1 }] },
              "scenarios": { "count": 3, "site": { "latitude": 28, "longitude": -97 }, "storm": { "track": [
                { "hour": 0, "latitude": 25, "longitude": -70, "windKt": 120 },
                { "hour": 48, "latitude": 35, "longitude": -65, "windKt": 90 }] } } }
            """
        );

        AssertProven(0, result);
        Assert.Equal(0, result.Gap);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("The track comes no nearer", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ACancelledStudyStillGivesAPlanAtItsTrueCost()
    {
        var result = PreparednessRuns.Run(PreparednessRuns.Small, cancelAfterRound: 1);

        Assert.Equal(StopReason.Cancelled, result.StopReason);
        Assert.True(result.Objective >= 70871.81);
    }

    [Fact]
    public void TheForecastOfHarveyGivesSchedulesThatKeepTheRules()
    {
        var result = PreparednessRuns.Run(
            new DiskFiles(TestPaths.Shared("studies/ieee123")),
            """{ "validation": { "freshStorms": 4 } }""",
            "preparedness.json"
        );

        Assert.InRange(result.Gap!.Value, 0, 0.05);
        Assert.True(result.Objective < result.Baseline.Objective);
        Assert.InRange(result.Plan.Fuel.Sum(fuel => fuel.Litres), 1, 12_000.001);
        Assert.Equal(0, result.AcCheck!.Unsolved);
        Assert.NotNull(result.OutOfSample);
    }
}
