using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Studies.Tests.Design;

namespace Stormline.Studies.Tests.Storms;

public sealed class AssetsTests
{
    private const string Feeder = """
        New Circuit.c basekv=12.47 bus1=b0
        New Linecode.ug_cable nphases=3 r1=0.1 x1=0.1 r0=0.3 x0=0.3 units=kft
        New Line.a bus1=b0 bus2=b1 length=1500 units=ft
        New Line.b bus1=b1 bus2=b2 length=1500 units=ft
        New Line.c bus1=b2 bus2=b3 length=600 units=ft linecode=ug_cable
        New Line.s bus1=b3 bus2=b4 switch=yes
        New Load.homes bus1=b1 kv=12.47 kw=100 pf=1
        New Load.flats bus1=b2 kv=12.47 kw=100 pf=1 numcust=64
        New Load.clinic bus1=b4 kv=12.47 kw=100 pf=1
        """;

    private const string WithAssets = """ "assets": "table.csv" """;
    private const string WithCustomers = """ "loads": { "customers": "table.csv" } """;
    private const string WithDamage = """ "scenarios": { "file": "damage.csv" }, "stormsPerYear": 1 """;

    private static UploadedFiles Files(string fields, string table, string kind = "design") =>
        new([
            InputFile.FromText("study.json", $$"""{ "kind": "{{kind}}", "feeder": "feeder.dss", {{fields}} }"""),
            InputFile.FromText("feeder.dss", Feeder),
            InputFile.FromText("table.csv", table),
            InputFile.FromText("priorities.csv", "load,priority\nflats,7"),
            InputFile.FromText("damage.csv", "scenario,line,failed_h,storm_end_h,repair_h,poles_down\n1,b,0,2,8,1"),
        ]);

    private static DesignCase Read(string fields, string table = "")
    {
        var files = Files(fields, table);
        return DesignCase.Read(RequestReader.Parse(files.Open("study.json", "test")), files);
    }

    private static List<LineFailure> Failures(DesignCase input) =>
        [.. Enumerable.Range(0, 200).SelectMany(number => input.Storms.Draw(number).Failures)];

    [Fact]
    public void ConstructionAndPolesOutrankTheFeederFile()
    {
        var lines = Read(WithAssets, "Line,Construction,Poles\nA,Underground,\nb,,7\nc,OH,\ns,overhead,0").ExposedLines;

        Assert.Equal([0, 7, 4, 0], lines.Select(line => line.Poles));
        Assert.Equal([0, 1500, 600, 0], lines.Select(line => Math.Round(line.OverheadFt)));
        Assert.Equal(2100.0 / 11, lines[1].SpanFt, 1e-6);
    }

    [Fact]
    public void ARowDoesForItsLineWhatThePolesFieldDoesForAll()
    {
        var table = Failures(Read(WithAssets, "line,pole_type,age_years,trees\nb,class3,70,0.9"));
        var all = Failures(Read(""" "poles": { "existing": "class3", "ageYears": 70, "trees": 0.9 } """));
        var usual = Failures(Read(""" "seed": 1 """));

        Assert.Equal(usual.Where(down => down.Line == 0), table.Where(down => down.Line == 0));
        Assert.Equal(all.Where(down => down.Line == 1), table.Where(down => down.Line == 1));
        Assert.NotEqual(usual.Where(down => down.Line == 1), table.Where(down => down.Line == 1));
    }

    [Fact]
    public void OnlyAChangeOfClassBringsNewPoles()
    {
        var (old, young) = (Failures(Read(""" "poles": { "ageYears": 75 } """)), Failures(Read(""" "seed": 1 """)));

        Assert.Equal(
            PoleType.All.Select(type => type.Class == 4),
            PoleType.All.Select((_, type) => PolesDown(old, type) > PolesDown(young, type))
        );

        static int PolesDown(List<LineFailure> failures, int type) =>
            failures.Where(down => down.PoleType == type).Sum(down => down.PolesDown);
    }

    [Fact]
    public void EachLineIsPricedFromItsOwnTypeAndCosts()
    {
        var space = Read(WithAssets, "line,pole_type,hardening_cost,switch_cost\nb,class2,9000,500").Space;

        Assert.Equal([0, 6e4, 6e4, 4e4, 1e5, 1e5], PoleType.All.Select((_, type) => space.HardeningPrice(0, type)));
        Assert.Equal([9e3, 9e3, 0, 15e3, 15e3, 6e3], PoleType.All.Select((_, type) => space.HardeningPrice(1, type)));
        Assert.Equal(0, space.PriceOf(space.Nothing));
        Assert.Equal([15e3, 15e3, 500, 500, 15e3, 15e3], space.Switches.Select(space.SwitchPrice));
    }

    // Line b is down for 10 hours. That costs $42,000 of load and a pole, and a switch saves the homes' $14,000.
    // Guys, at two thirds of the price of new poles, save it all.
    [Theory]
    [InlineData("45000,1e9", 1, 0, 1_000)]
    [InlineData("1e9,3000", 0, 1, 32_100)]
    [InlineData("1e9,1e9", 0, 0, 46_000)]
    public void ADesignBuysByEachLinesOwnCosts(string costs, int hardened, int switches, double objective)
    {
        var result = DesignRuns.Run(
            Files(
                $$"""{{WithAssets}}, {{WithDamage}}, "generator": { "maxCount": 0 }, "solve": { "gap": 0 }""",
                $"line,pole_type,hardening_cost,switch_cost\na,,,1e9\nb,class3,{costs}"
            )
        );

        Assert.Equal((hardened, switches), (result.Plan!.Hardening.Count, result.Plan.Switches.Count));
        Assert.Equal(objective, result.Objective!.Value, 0.01);
    }

    [Fact]
    public void PreparednessStandsEachLineOnItsOwnType()
    {
        var files = Files(WithAssets, "line,pole_type\nb,class2", "preparedness");

        var input = PreparednessCase.Read(RequestReader.Parse(files.Open("study.json", "test")), files);

        Assert.Equal([0, 2, 0, 0], input.Rules.PoleTypes);
    }

    [Fact]
    public void ADamageFileTakesOnlyTheGivenPoles() =>
        Assert.Equal(
            [10, 3, 0, 0],
            Read($"{WithAssets}, {WithDamage}", "line,poles\nb,3").Network.Lines.Select(line => line.Poles)
        );

    [Theory]
    [InlineData("load,critical\nclinic,yes", 20, 20, true)]
    [InlineData("load,customers,class\nhomes,31,Residential\nclinic,,small business\nflats,,", 31, 1, false)]
    public void CustomersComeFromTheTableThenTheFeederThenKw(string table, double homes, double clinic, bool warns)
    {
        var input = Read(WithCustomers, table);

        Assert.Equal([homes, 64, clinic], input.Network.Loads.Select(load => load.Customers));
        Assert.Equal(warns, input.Warnings.Any(warning => warning.Contains("estimated", StringComparison.Ordinal)));
    }

    [Fact]
    public void APriorityOutranksCriticalAndThePrioritiesTableOutranksBoth() =>
        Assert.Equal(
            [2, 7, 3],
            Read(
                """ "loads": { "customers": "table.csv", "priorities": "priorities.csv" } """,
                "load,critical,priority\nhomes,yes,2\nflats,no,4\nclinic,yes,"
            ).Rules.Priorities
        );

    [Theory]
    [InlineData(WithAssets, "line,trees\na,0.2\nb,40", 3, "from 0 to 1")]
    [InlineData(WithAssets, "line,poles\nzz,2", 2, "Unknown line 'zz'")]
    [InlineData(WithAssets, "line,poles\n,2", 2, "needs a name")]
    [InlineData(WithAssets, "line,poles\na,2.5", 2, "whole number")]
    [InlineData(WithAssets, "line,poles\ns,1", 2, "is a switch")]
    [InlineData(WithAssets, "line,poles\na,2\nA,3", 3, "other values at table.csv:2")]
    [InlineData(WithAssets, "line,pole_type\na,steel", 2, "Unknown pole type")]
    [InlineData(WithAssets, "line,age_years\na,1974", 2, "from 0 to 150")]
    [InlineData(WithAssets, "line,construction\na,aerial", 2, "overhead, underground")]
    [InlineData(WithAssets, "line,construction,poles\na,underground,3", 2, "has no poles")]
    [InlineData(WithAssets + """, "underground": ["a"]""", "line,construction\na,overhead", 2, "in underground")]
    [InlineData(WithAssets, "line,owner\na,us", 1, "at least one of")]
    [InlineData(WithAssets, "line,tres\na,1", 1, "Did you mean 'trees'")]
    [InlineData(WithCustomers, "load,customers\nhomes,-1", 2, "from 0 to")]
    [InlineData(WithCustomers, "load,class\nhomes,farm", 2, "residential")]
    [InlineData(WithCustomers, "load,critical\nhomes,maybe", 2, "yes or no")]
    [InlineData(WithCustomers, "load,priority", 1, "no rows")]
    public void ABadRowIsNamedByItsLine(string fields, string table, int line, string message)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => Read(fields, table)).Errors);

        Assert.Equal($"table.csv:{line}", error.Place);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }
}
