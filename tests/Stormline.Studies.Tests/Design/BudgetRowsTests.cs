using System.Globalization;
using System.Text;
using Stormline.Inputs;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.TwoStage;
using Stormline.Studies.Design;
using Stormline.Studies.Design.Model;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Tests.Design;

public class BudgetRowsTests
{
    private const double HardeningPrice = 6_000;

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 1 / 3.0)]
    public void PartlyHardeningATrunkFeedsItsEndOnlyIfAllOfItIsAffordable(int affordableLines, double shedShare)
    {
        var problem = Problem([(0, 1), (1, 2), (2, 3)], [], [0, 0, 0, 1000], affordableLines * HardeningPrice);

        var cost = RelaxedCost(problem, [2 / 3.0, 2 / 3.0, 2 / 3.0]);

        Assert.Equal(shedShare * 1000 * 10 * 14, cost, 1e-6);
    }

    [Fact]
    public void EveryAffordablePlanKeepsItsTrueCostInTheRelaxation()
    {
        foreach (var random in Enumerable.Range(0, 60).Select(seed => new Random(seed)))
        {
            var lines = Enumerable.Range(1, 6).Select(bus => (random.Next(Math.Max(0, bus - 2), bus), bus)).ToArray();
            var ties = Enumerable.Range(0, random.Next(3)).Select(tie => (random.Next(3), 5 + tie)).ToArray();
            var problem = Problem(
                lines,
                ties,
                [.. Enumerable.Repeat(100.0, 7)],
                random.Next(5) * HardeningPrice,
                random
            );
            var affordable = Enumerable
                .Range(0, 1 << 6)
                .Select(mask => Enumerable.Range(0, 6).Select(line => (double)((mask >> line) & 1)).ToArray())
                .Where(plan =>
                    problem.FirstStage.Model.Rows.All(row =>
                        row.Terms.Sum(term => term.Coefficient * plan[term.Index]) <= row.Upper
                    )
                );

            Assert.All(affordable, plan =>
                Assert.Equal(
                    problem.Score(0, plan, TestContext.Current.CancellationToken)[0],
                    RelaxedCost(problem, plan),
                    1e-3
                )
            );
        }
    }

    private static double RelaxedCost(DesignProblem problem, double[] plan)
    {
        using var solver = new PartSolver(problem, new Part(0, 0));
        return solver.CutAt(plan, TestContext.Current.CancellationToken)!.Cost!.Value;
    }

    // Every line has one pole, and is down for 10 hours unless that is replaced. Some have no switch, at random.
    private static DesignProblem Problem(
        (int From, int To)[] lines,
        (int From, int To)[] ties,
        double[] loadKw,
        double budget,
        Random? random = null
    )
    {
        var dss = new StringBuilder("New Circuit.c basekv=12.47 bus1=b0\n");
        var damage = new StringBuilder("scenario,line,pole_type,failed_h,storm_end_h,repair_h,poles_down\n");
        var culture = CultureInfo.InvariantCulture;
        foreach (var (from, to) in lines)
        {
            dss.AppendLine(culture, $"New Line.l{to} bus1=b{from} bus2=b{to} length=0.1 units=kft")
                .AppendLine(culture, $"New Load.d{to} bus1=b{to} kv=12.47 kw={loadKw[to]}")
                .AppendLine(random?.Next(4) == 0 ? "" : $"New Fuse.f{to} monitoredobj=Line.l{to} monitoredterm=1")
                .AppendLine(random?.Next(2) == 0 ? $"New Fuse.g{to} monitoredobj=Line.l{to} monitoredterm=2" : "");
            damage.AppendLine(culture, $"1,l{to},class4,0,6,4,1");
        }

        foreach (var (from, to) in ties)
        {
            dss.AppendLine(culture, $"New Line.t{to} bus1=b{from} bus2=b{to} switch=yes enabled=no");
        }

        var request = $$"""
            { "kind": "design", "feeder": "f.dss", "scenarios": { "file": "d.csv" }, "stormsPerYear": 1,
              "budget": {{budget}}, "candidates": { "poleTypes": ["class2"], "switches": [], "generatorBuses": [] } }
            """;
        var input = DesignCase.Read(
            RequestReader.Parse(InputFile.FromText("study.json", request)),
            new UploadedFiles([InputFile.FromText("f.dss", $"{dss}"), InputFile.FromText("d.csv", $"{damage}")])
        );
        return new DesignProblem(input.Space, input.Rules, [new StormTimeline(input.Storms.Draw(0), input.Rules)]);
    }
}
