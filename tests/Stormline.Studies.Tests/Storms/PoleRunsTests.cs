using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Studies.Tests.Design;

namespace Stormline.Studies.Tests.Storms;

public sealed class PoleRunsTests
{
    private const string Circuit = "New Circuit.c basekv=12.47 bus1=b0\n";

    private static DesignCase Read(string lines, string scenarios = """{ "count": 400 }""") =>
        DesignCase.Read(
            RequestReader.Parse(
                InputFile.FromText(
                    "study.json",
                    $$"""{ "kind": "design", "feeder": "feeder.dss", "scenarios": {{scenarios}} }"""
                )
            ),
            new UploadedFiles([
                InputFile.FromText("feeder.dss", Circuit + lines),
                InputFile.FromText("damage.csv", "scenario,line,failed_h,storm_end_h,repair_h,poles_down\ncalm"),
            ])
        );

    private static string Line(int from, int to, int feet, string more = "") =>
        $"New Line.l{to} bus1=b{from} bus2=b{to} length={feet} units=ft {more}\n";

    private static string CutInto(int sections) =>
        string.Concat(Enumerable.Range(0, sections).Select(bus => Line(bus, bus + 1, 6000 / sections)))
        + $"New Load.h bus1=b{sections} kv=12.47 kw=200 pf=1";

    [Theory]
    [InlineData(7)]
    [InlineData(40)]
    [InlineData(120)]
    public void PolesAndDamageFollowLengthHoweverALineIsCut(int sections)
    {
        var input = Read(CutInto(sections));
        var (whole, cut) = (Failures(Read(CutInto(1)).Storms), Failures(input.Storms));

        Assert.Equal(40, input.Network.Lines.Sum(line => line.Poles));
        Assert.Equal(1, Ratio(down => down.PolesDown), 0.1);
        Assert.Equal(1, Ratio(down => down.SpansDown), 0.1);
        Assert.Equal(1, Ratio(down => down.RepairH), 0.1);

        double Ratio(Func<LineFailure, double> amount) => cut.Sum(amount) / whole.Sum(amount);

        static List<LineFailure> Failures(StormSource storms) =>
            [.. Enumerable.Range(0, 2000).SelectMany(number => storms.On(storms.ExistingTypes).Draw(number).Failures)];
    }

    [Fact]
    public void ALineCostsTheSameHoweverItIsCut()
    {
        const string Request = """
            { "kind": "design", "feeder": "feeder.dss", "scenarios": { "count": 400 }, "stormsPerYear": 1, "plan": {},
              "solve": { "method": "evaluate" }, "validation": { "freshStorms": 0 } }
            """;
        int[] sections = [1, 40, 120];

        var costs = sections
            .Select(count => InputFile.FromText("feeder.dss", Circuit + CutInto(count)))
            .Select(feeder => DesignRuns.Run(new UploadedFiles([feeder, InputFile.FromText("study.json", Request)])))
            .Select(result => result.Objective!.Value)
            .ToList();

        Assert.InRange(costs.Max() / costs.Min(), 1, 1.1);
    }

    [Fact]
    public void ARunGoesOnThroughAJunctionAndASwitch()
    {
        var input = Read(
            Line(0, 1, 100) + Line(1, 2, 40) + Line(1, 3, 100) + Line(3, 4, 1, "switch=yes") + Line(4, 5, 100)
        );

        // The trunk's 300 ft have poles at 75 and 225 ft, and the stub ends on one of its own.
        Assert.Equal([1, 1, 0, 0, 1], input.Network.Lines.Select(line => line.Poles));
        Assert.Equal([true, true, true, false, true], input.Network.Lines.Select(line => line.IsOverhead));
    }

    [Fact]
    public void ADamageFileCountsPolesLineByLine() =>
        Assert.Equal(120, Read(CutInto(120), """{ "file": "damage.csv" }""").Network.Lines.Sum(line => line.Poles));

    [Fact]
    public void OnePoleTypeMeetsTheDamageThatItMeetsAmongAll()
    {
        var storms = Read(CutInto(40)).Storms;
        int[] types = [.. Enumerable.Range(0, 40).Select(line => line % PoleType.All.Count)];

        Assert.All(Enumerable.Range(0, 20), number =>
            Assert.Equal(
                storms.Draw(number).Failures.Where(failure => failure.PoleType == types[failure.Line]),
                storms.On(types).Draw(number).Failures
            )
        );
    }
}
