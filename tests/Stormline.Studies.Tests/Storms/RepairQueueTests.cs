using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms.Repairs;
using Stormline.Studies.Tests.Design;

namespace Stormline.Studies.Tests.Storms;

public class RepairQueueTests
{
    private const string Feeder = """
        New Circuit.c basekv=12.47 pu=1 bus1=s
        New Line.trunk bus1=s bus2=a length=0.1 units=kft
        New Line.f1 bus1=a bus2=a1 switch=yes
        New Line.small bus1=a1 bus2=b length=0.1 units=kft
        New Line.f2 bus1=a bus2=a2 switch=yes
        New Line.large bus1=a2 bus2=c length=0.1 units=kft
        New Load.b bus1=b kv=12.47 kw=10
        New Load.c bus1=c kv=12.47 kw=100
        """;

    private const string Damage = """
        scenario,line,failed_h,storm_end_h,repair_h,poles_down
        1,small,0,0,2,1
        1,large,0,0,4,1
        1,trunk,0,0,6,1
        """;

    [Fact]
    public void OneCrewsOrderIsTheBestOfAllOrders()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            List<RepairJob> jobs =
            [
                .. Enumerable
                    .Range(0, 6)
                    .Select(job => new RepairJob(random.Next(-1, job), random.Next(1, 9), random.Next(0, 20))),
            ];

            var best = Orders([.. Enumerable.Range(0, jobs.Count)]).Min(order => Loss(jobs, order));

            Assert.Equal(best, Loss(jobs, [.. RepairOrder.Of(jobs)]));
        }
    }

    // With no limit, the trunk's 6 hours decide. One crew takes the trunk, then the large lateral, then the small one.
    [Theory]
    [InlineData("null", 6 * 110)]
    [InlineData("""{ "own": 1 }""", (10 * 100) + (12 * 10))]
    [InlineData("""{ "own": 2 }""", 6 * 110)]
    [InlineData("""{ "own": 1, "shiftHours": 12, "delayHours": 4 }""", (24 * 100) + (28 * 10))]
    public void ADamageFilesTimesStandUnlessCrewsAreGiven(string crews, double shedKwh)
    {
        var files = new UploadedFiles([
            InputFile.FromText("feeder.dss", Feeder),
            InputFile.FromText("damage.csv", Damage),
            InputFile.FromText(
                "study.json",
                $$"""
                { "kind": "design", "feeder": "feeder.dss", "scenarios": { "file": "damage.csv" },
                  "crews": {{crews}}, "plan": {}, "solve": { "method": "evaluate" } }
                """
            ),
        ]);

        Assert.Equal(shedKwh, DesignRuns.Run(files).Scenarios[0].Baseline.ShedKwh, 6);
    }

    [Fact]
    public void MutualAidComesOnlyForHeavyDamageAndNeverToCrewsThatAreGiven()
    {
        var network = new RadialNetwork([new Node("s", default, 0)], [], [], [new("d", 0, 10_000, 0)], 1);
        var crews = new RepairCrews { PerThousandCustomers = 1.5, MutualAidAboveHours = 100 };

        Assert.Equal(3, crews.CountFor(network, workHours: 200), 9);
        Assert.Equal(12, crews.CountFor(network, workHours: 1_600), 9);
        Assert.Equal(5, (crews with { Own = 5 }).CountFor(network, workHours: 1_600));
    }

    // A job's load is back once it and all the jobs above it are done, in whatever order.
    private static double Loss(List<RepairJob> jobs, int[] order)
    {
        var (done, hour) = (new double[jobs.Count], 0.0);
        Array.ForEach(order, job => done[job] = hour += jobs[job].Hours);
        return jobs.Select((job, index) => job.Worth * BackAt(index)).Sum();

        double BackAt(int job) => job < 0 ? 0 : Math.Max(done[job], BackAt(jobs[job].Above));
    }

    private static IEnumerable<int[]> Orders(int[] jobs) =>
        jobs.Length == 0
            ? [[]]
            : jobs.SelectMany(first => Orders([.. jobs.Except([first])]).Select(rest => (int[])[first, .. rest]));
}
