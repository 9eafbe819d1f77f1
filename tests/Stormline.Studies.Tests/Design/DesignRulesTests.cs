using System.Text.Json;
using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Design;

/// <summary>Closed forms for one load of 1,000 kW whose line is down for 10 hours, once a year.</summary>
public class DesignRulesTests
{
    private const double Repair = 4_000;
    private const string Isolated =
        """ "switches": [{ "line": "main", "at": "head" }, { "line": "main", "at": "town" }] """;

    [Fact]
    public void ATieCarriesNoMoreThanItsRating() =>
        AssertShed(
            1000 - (Math.Sqrt(3) * 10 * 40),
            "New Line.tie bus1=head bus2=town switch=yes normamps=40 enabled=no"
        );

    // 0.05 p.u. = 8 ohms × kW / (1000 × (10 kV)²)
    [Fact]
    public void ATieCarriesNoMoreThanKeepsTheVoltage() =>
        AssertShed(1000 - 625, "New Line.tie bus1=head bus2=town r1=8 r0=8 x1=0 x0=0 length=1 units=kft enabled=no");

    [Fact]
    public void ATieOfOnePhaseCannotEnergiseThree() =>
        AssertShed(1000, "New Line.tie phases=1 bus1=head.1 bus2=town.1 switch=yes enabled=no");

    [Fact]
    public void AWholeLoadThatDoesNotFitIsShedWhole() =>
        AssertShed(
            1000,
            "New Line.tie bus1=head bus2=town switch=yes normamps=40 enabled=no",
            """ "shedding": "whole", """
        );

    [Fact]
    public void AGeneratorIsHeldToItsKvarAsWellAsItsKw()
    {
        var result = Evaluate(
            "Load.town.kvar=1000",
            $$""" "plan": { {{Isolated}}, "generators": [{ "bus": "town" }] } """
        );

        Assert.Equal(Repair + (10 * ((14 * 700) + (8 * 300))), result.Scenarios[0].Plan.Total, 0.1);
    }

    [Fact]
    public void AGeneratorInTheDamagedZoneServesNothing() =>
        Assert.Equal(
            Repair + (10 * 14 * 1000),
            Evaluate("", """ "plan": { "generators": [{ "bus": "town" }] } """).Scenarios[0].Plan.Total,
            0.1
        );

    [Fact]
    public void TheFeedersOwnGeneratorAndFuseCostNothingAndServe()
    {
        var result = Evaluate(
            "New Generator.own bus1=town kv=10 kw=250\nNew Fuse.f MonitoredObj=Line.main MonitoredTerm=2",
            """ "plan": {} """
        );

        Assert.Equal(Repair + (10 * ((14 * 750) + (8 * 250))), result.Objective!.Value, 0.1);
        Assert.Equal([0.25, 0.25, 0.25, 0.25, 0.25, 1], result.Served.Select(share => Math.Round(share.Plan, 9)));
    }

    [Fact]
    public void FailuresRoundDownToAStepAndRepairsRoundUp() =>
        Assert.Equal(Repair + (12 * 14 * 1000), Evaluate("", """ "plan": {}, "stepHours": 4 """).Objective!.Value, 0.1);

    [Fact]
    public void TheAcCheckWarnsOfALowVoltageThatTheLinearModelHid()
    {
        var result = Evaluate(
            "New Line.tie bus1=head bus2=town r1=0.1 r0=0.1 x1=38 x0=38 length=1 units=kft enabled=no",
            $$""" "plan": { {{Isolated}} } """
        );

        Assert.Equal(Repair, result.Scenarios[0].Plan.Total, 0.1);
        Assert.Equal("town", result.AcCheck!.LowestVoltagePu!.At);
        Assert.Contains(result.Warnings, warning => warning.Contains("hid a violation", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("ieee13/IEEE13Nodeckt.dss", "671680")]
    [InlineData("ieee34/ieee34Mod1.dss", "L4")]
    [InlineData("ieee123/IEEE123Switches.dss", "L1")]
    public void AnIsolatedSpurCostsOnlyItsOwnLoadThoughTheFeederBreaksItsLimits(string feeder, string spur)
    {
        var files = new DiskFiles(TestPaths.Shared("data/feeders"));
        var read = Grid.DssReader.Read(files.Open(feeder, "test"), files);
        var line = read.Lines[spur];
        var request = JsonSerializer.Serialize(
            new
            {
                kind = "design",
                feeder,
                scenarios = new { file = "damage.csv" },
                solve = new { method = "evaluate" },
                plan = new { switches = new[] { new { line = spur, at = line.From.Bus } } },
            }
        );

        var result = DesignRuns.Run(
            new UploadedFiles([.. files.Opened, InputFile.FromText("study.json", request), Damage(spur)])
        );

        Assert.Equal(
            10 * read.Loads.Where(load => load.Bus == line.To.Bus).Sum(load => load.Kw),
            result.Scenarios[0].Plan.ShedKwh,
            0.01
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("widened", StringComparison.Ordinal));
    }

    private static InputFile Damage(string line) =>
        InputFile.FromText("damage.csv", $"scenario,line,failed_h,storm_end_h,repair_h,poles_down\n1,{line},0,6,4,1");

    private static void AssertShed(double kw, string dss, string fields = "") =>
        Assert.Equal(
            10 * kw,
            Evaluate(dss, $$"""{{fields}} "plan": { {{Isolated}} } """).Scenarios[0].Plan.ShedKwh,
            0.01
        );

    private static DesignResult Evaluate(string dss, string fields) =>
        DesignRuns.Run(
            new UploadedFiles([
                InputFile.FromText(
                    "study.json",
                    $$"""
                    { "kind": "design", "feeder": "f.dss", "scenarios": { "file": "damage.csv" }, "stormsPerYear": 1,
                      "solve": { "method": "evaluate" }, {{fields}} }
                    """
                ),
                InputFile.FromText(
                    "f.dss",
                    $"""
                    New Circuit.c basekv=10 bus1=head mvasc3=1e6 mvasc1=1e6
                    New Line.main bus1=head bus2=town length=300 units=ft r1=1e-5 r0=1e-5 x1=1e-5 x0=1e-5
                    New Load.town bus1=town kv=10 kw=1000 kvar=0
                    {dss}
                    """
                ),
                Damage("main"),
            ])
        );
}
