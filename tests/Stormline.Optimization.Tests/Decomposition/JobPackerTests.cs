using Stormline.Optimization.Decomposition.Work;

namespace Stormline.Optimization.Tests.Decomposition;

public class JobPackerTests
{
    [Fact]
    public void TinyErrandsShareOneJob() => Assert.Single(Pack([.. Enumerable.Repeat(0.001, 50)], slots: 8));

    [Fact]
    public void ASlowErrandGoesFirstAndAlone()
    {
        var jobs = Pack([.. Enumerable.Repeat(1.0, 20), 20], slots: 2);

        Assert.Equal([20], jobs[0]);
        Assert.Equal(20, jobs.Skip(1).Sum(job => job.Count));
    }

    [Fact]
    public void NoJobComesNearTheTimeLimitOfAHost() =>
        Assert.All(Pack([.. Enumerable.Repeat(5.0, 1000)], slots: 1), job => Assert.InRange(job.Sum(), 1, 65));

    private static List<List<double>> Pack(double[] seconds, int slots)
    {
        var errands = seconds.Select((_, scenario) => new CutErrand([scenario])).ToList();
        return JobPacker
            .Pack(errands, errands.ToDictionary(errand => errand.Key(), errand => seconds[errand.Scenarios[0]]), slots)
            .ConvertAll(job => job.ConvertAll(errand => seconds[errand.Scenarios[0]]));
    }
}
