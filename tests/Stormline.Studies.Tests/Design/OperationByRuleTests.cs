using System.Text;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Design;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Design.Search;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;
using static System.FormattableString;

namespace Stormline.Studies.Tests.Design;

/// <summary>What stands in for the exact program on large feeders, and the model that finds first plans.</summary>
public class OperationByRuleTests
{
    private const double Kv = 12.47;

    // The tie feeds a chain of 250 buses from its far end, where one load of 2,000 kW hangs. That load can have what
    // 5% of drop allows across the tie's 10 ohms, or what the tie's rating allows, in the polygon's 0.5%.
    [Theory]
    [InlineData(2000, 0.05 * Kv * Kv * 1000 / 10)]
    [InlineData(20, 20 * Kv * 1.7320508)]
    public void OnALargeFeederATieCarriesWhatItsLimitsAllow(double tieAmps, double carriedKw)
    {
        var dss = new StringBuilder(Invariant($"New Circuit.c basekv={Kv} pu=1 bus1=b0\n"));
        dss.Append("New Line.head bus1=b0 bus2=b1 switch=yes\nNew Line.weak bus1=b1 bus2=b2 length=0.1 units=kft\n");
        dss.Append("New Line.cut bus1=b2 bus2=b3 switch=yes\n");
        foreach (var bus in Enumerable.Range(4, 250))
        {
            dss.Append(Invariant($"New Line.l{bus} bus1=b{bus - 1} bus2=b{bus} r1=1e-6 r0=1e-6 x1=0 x0=0\n"));
        }

        dss.Append("New Line.tie bus1=b0 bus2=b253 switch=yes r1=10 r0=10 x1=0 x0=0 ")
            .Append(Invariant($"length=1 normamps={tieAmps}\n"))
            .Append(Invariant($"Open Line.tie term=2\nNew Load.d bus1=b253 kv={Kv} kw=2000 kvar=0\n"));
        var files = new UploadedFiles([
            InputFile.FromText("feeder.dss", dss.ToString()),
            InputFile.FromText(
                "damage.csv",
                "scenario,line,failed_h,storm_end_h,repair_h,poles_down\n1,weak,0,0,2,0\n"
            ),
            InputFile.FromText(
                "study.json",
                """
                { "kind": "design", "feeder": "feeder.dss", "scenarios": { "file": "damage.csv" },
                  "plan": {}, "solve": { "method": "evaluate" } }
                """
            ),
        ]);

        var servedKw = 2000 - (DesignRuns.Run(files).Scenarios[0].Plan.ShedKwh / 2);

        Assert.InRange(servedKw, 0.985 * carriedKw, carriedKw);
    }

    [Fact]
    public void SheddingByRuleNeverBeatsTheExactProgramAndIsSeldomFarFromIt()
    {
        var (exact, byRule) = (0.0, 0.0);
        foreach (var toy in Enumerable.Range(0, 40).Select(seed => new ToyFeeder(seed, tight: true)))
        {
            var input = Read(toy.Files("auto"));
            var plan = input.Space.Nothing;
            input.Space.Switches.ToList().ForEach(end => plan.Switches[end.Index] = true);
            var feeder = new FeederOperator(input.Rules, plan, CancellationToken.None);
            foreach (var storm in Storms(input))
            {
                foreach (var state in storm.States(feeder.Strikes))
                {
                    var demand = storm.DemandAt(1);
                    var best = input.Rules.CostOf(feeder.Run(storm, state, 1), demand).Total;
                    var quick = input.Rules.CostOf(feeder.RunByRule(storm, state, 1), demand).Total;
                    Assert.True(quick >= best * (1 - 1e-6));
                    (exact, byRule) = (exact + best, byRule + quick);
                }
            }
        }

        Assert.InRange(byRule, exact, 1.15 * exact);
    }

    [Fact]
    public void AProgramThatTimesOutIsCountedAndIsNoBlackout()
    {
        var (timedOut, served) = (0, 0);
        foreach (var toy in Enumerable.Range(0, 40).Select(seed => new ToyFeeder(seed, tight: true)))
        {
            var input = Read(toy.Files("auto"));
            var plan = input.Space.Nothing;
            input.Space.Switches.ToList().ForEach(end => plan.Switches[end.Index] = true);
            var feeder = new FeederOperator(input.Rules, plan, CancellationToken.None) { ExactSeconds = 0 };
            foreach (var storm in Storms(input))
            {
                foreach (var state in storm.States(feeder.Strikes))
                {
                    var (dispatch, mishaps) = Mishaps.During(() => feeder.Run(storm, state, 1));
                    Assert.Equal(feeder.RunByRule(storm, state, 1).Served, dispatch.Served);
                    timedOut += mishaps.TimedOutScores;
                    served += dispatch.Served.Sum() > 0 ? mishaps.TimedOutScores : 0;
                }
            }
        }

        Assert.InRange(served, 1, timedOut);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void WithoutTiesOrGeneratorsTheTreePricesEveryChangeAsTheFullRulesDo(int seed)
    {
        var random = new Random(seed);
        var dss = new StringBuilder(Invariant($"New Circuit.c basekv={Kv} pu=1 bus1=b0\n"));
        foreach (var bus in Enumerable.Range(1, 30))
        {
            dss.Append(Invariant($"New Line.l{bus} bus1=b{random.Next(Math.Max(0, bus - 4), bus)} bus2=b{bus} "))
                .Append(Invariant($"r1=1e-3 r0=1e-3 x1=0 x0=0 length=1 units=kft\nNew Load.d{bus} bus1=b{bus} "))
                .Append(Invariant($"kv={Kv} kw={random.Next(100)}\n"));
        }

        const string Request = """
            { "kind": "design", "feeder": "feeder.dss", "scenarios": { "count": 6 }, "risk": { "alpha": 0.5 },
              "plan": {}, "solve": { "method": "evaluate" }, "validation": { "freshStorms": 0 },
              "poles": { "curves": { "class4": { "medianMph": 110 }, "class2": { "medianMph": 130 } } } }
            """;
        var input = Read(
            new UploadedFiles([InputFile.FromText("feeder.dss", $"{dss}"), InputFile.FromText("study.json", Request)])
        );
        var plan = new TreePlan(new OutageTree(input.Space, input.Rules, Storms(input)), input.Space.Nothing);
        for (var change = 0; change < 60; change++)
        {
            plan.SetPoleType(random.Next(30), random.Next(6));
            var least = random.Next(3) == 0 ? double.PositiveInfinity : double.NegativeInfinity;
            plan.TryToggle(input.Space.Switches[random.Next(input.Space.Switches.Count)], plan.TailWeights(), least);
        }

        using var study = new DesignStudy(input with { Given = plan.Snapshot() });
        var scored = StudyDriver.Run(study).Result.Objective!.Value;

        Assert.True(scored > 2 * plan.Price / 30);
        Assert.Equal(scored, plan.Objective, 1e-5 * scored);
    }

    private static DesignCase Read(InputFiles files) =>
        DesignCase.Read(RequestReader.Parse(files.Open("study.json", "test")), files);

    private static List<StormTimeline> Storms(DesignCase input) =>
        [.. Enumerable.Range(0, input.Storms.Count).Select(n => input.TimelineOf(input.Storms.Draw(n)))];
}
