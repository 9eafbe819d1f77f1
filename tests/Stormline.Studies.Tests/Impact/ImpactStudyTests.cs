using System.Text.Json;
using Stormline.Optimization.Progress;
using Stormline.Studies.Impact;
using Stormline.Studies.Tests.Support;
using static Stormline.Studies.Tests.Impact.ImpactRuns;

namespace Stormline.Studies.Tests.Impact;

public sealed class ImpactStudyTests
{
    // A trunk with 10 customers, and two laterals with 60 and 30 that each have a switch at their head.
    private const string Fork = """
        new circuit.fork basekv=12.47 bus1=s
        new line.trunk bus1=s bus2=a length=1 units=kft
        new line.left bus1=a bus2=b length=1 units=kft
        new line.right bus1=a bus2=c length=1 units=kft
        new load.a bus1=a kv=12.47 kw=50 numcust=10
        new load.b bus1=b kv=12.47 kw=300 numcust=60
        new load.c bus1=c kv=12.47 kw=150 numcust=30

        """;

    private const string Damage = """
        scenario,probability,line,pole_type,failed_h,storm_end_h,repair_h,poles_down
        both,1,left,class4,1,6,4,1
        both,1,right,class4,2,6,10,1
        both,1,right,class2,3,6,5,1
        """;

    private const string NoCrews = """ "crews": null """;

    [Fact]
    public void ADamageFilesTimesStandAsWritten()
    {
        var result = OnFork(NoCrews);

        // 60 are out from hour 1 to 10, and 30 from 2 to 16.
        Assert.Equal(new Spread(0.9, 0.9, 0.9), result.PeakOutShare);
        Assert.Equal((8, 14), (result.HoursToHalf.Mean, result.HoursToTenth.Mean));
        Assert.Equal(60 * ((60 * 9) + (30 * 14)), result.Objective);
        Assert.Equal((2, 14), (result.PolesDown.Mean, result.CrewHours.Mean));
        Assert.Equal(
            [0, 0.6, .. Enumerable.Repeat(0.9, 8), .. Enumerable.Repeat(0.3, 6), 0],
            result.Timeline.Select(hour => hour.OutShare.Mean)
        );
        Assert.Equal([new("left", 1, 60), new LineRisk("right", 1, 30)], result.Lines);
    }

    [Fact]
    public void OneCrewMendsTheMostCustomersForTheWorkFirst() =>
        Assert.Equal(60 * ((60 * 9) + (30 * 18)), OnFork(""" "crews": { "own": 1 } """).Objective);

    [Fact]
    public void WithNoSwitchAnyFaultPutsAllOutUntilTheLastIsMended() =>
        Assert.Equal(60 * 100 * 15, OnFork($"""{NoCrews}, "switches": []""").Objective);

    [Theory]
    [InlineData("""{ "hardening": [{ "line": "right", "poleType": "class2" }] }""", (60 * 9) + (30 * 8))]
    [InlineData(
        """{ "switches": [{ "line": "left", "at": "b" }], "generators": [{ "bus": "b" }] }""",
        (40 * 9) + (30 * 14)
    )]
    public void ADesignIsBuiltFirst(string plan, double customerHours)
    {
        var design = $$"""{ "kind": "design", "plan": {{plan}}, "request": { "generator": { "kw": 100 } } }""";

        var result = OnFork($$"""{{NoCrews}}, "design": { "result": "design.json" }""", design: design);

        Assert.Equal(60 * customerHours, result.Objective!.Value, 0.01);
    }

    [Fact]
    public void ATieIsClosedOnceTheStormIsOver()
    {
        const string Switches = """
            "switches": [{ "line": "left", "at": "a" }, { "line": "right", "at": "a" }, { "line": "right", "at": "c" }]
            """;

        var result = OnFork($"{NoCrews}, {Switches}", "new line.tie bus1=b bus2=c switch=y\nopen line.tie 2");

        // The 30 come back through the left lateral when that is mended.
        Assert.Equal(60 * ((60 * 9) + (30 * 8)), result.Objective);
    }

    [Fact]
    public void ACalmScenarioCountsWithItsProbabilityAndNoHours()
    {
        var result = OnFork(NoCrews, damage: Damage.Replace("both,1,", "both,0.25,") + "\ncalm,0.75,,,,6,,");

        Assert.Equal(new Spread(0.225, 0, 0.9), result.PeakOutShare);
        Assert.Equal(new Spread(3.5, 0, 14), result.HoursToTenth);
        Assert.All(result.Lines, line => Assert.Equal(0.25, line.Chance));
    }

    [Fact]
    public void SampledStormsDoNotDependOnTheWorkersAndTheirDamageFileGivesThemAgain()
    {
        var output = StudyDriver.Run(Load(""), slots: 1);
        var (first, damage) = ((ImpactResult)output.Result, output.Files.Single().Text);

        var second = (ImpactResult)StudyDriver.Run(Load(""), slots: 7).Result;
        var again = Run(
            """ "scenarios": { "file": "damage.csv" }, "crews": null """,
            ("damage.csv", damage)
        );

        Assert.InRange(first.PeakOutShare.Mean, 0.3, 1);
        Assert.Equal(JsonSerializer.Serialize(first.Timeline), JsonSerializer.Serialize(second.Timeline));
        Assert.Equal(first.Lines, second.Lines);
        Assert.Equal(first.PeakOutShare.Mean, again.PeakOutShare.Mean, 1e-6);
        Assert.Equal(first.CrewHours.Mean, again.CrewHours.Mean, 1e-6);
    }

    [Theory]
    [InlineData(""" "solve": { "timeLimitSeconds": 1e-9 } """, null, StopReason.Time)]
    [InlineData("", 0, StopReason.Cancelled)]
    internal void ARunThatIsCutShortSaysHowManyStormsItHad(string fields, int? cancelAfterRound, StopReason reason)
    {
        var result = (ImpactResult)StudyDriver.Run(Load(fields), cancelAfterRound: cancelAfterRound).Result;

        Assert.Equal(reason, result.CutShort);
        Assert.Contains($"The figures rest on {result.StormCount} of 200 storms.", result.Warnings);
        Assert.Equal(1, result.Storms.Sum(storm => storm.Probability), 1e-9);
    }

    private static ImpactResult OnFork(string fields, string more = "", string damage = Damage, string design = "") =>
        Run(
            $$"""
            "feeder": "fork.dss", "coordinates": null, "underground": null, "assets": null, "poles": null,
            "scenarios": { "file": "damage.csv" }, {{fields}}
            """
                + (
                    fields.Contains("switches", StringComparison.Ordinal)
                        ? ""
                        : """, "switches": [{ "line": "left", "at": "a" }, { "line": "right", "at": "a" }]"""
                ),
            ("fork.dss", Fork + more),
            ("damage.csv", damage),
            ("design.json", design)
        );
}
