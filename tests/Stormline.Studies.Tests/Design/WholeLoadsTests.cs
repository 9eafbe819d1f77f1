using Stormline.Studies.Design.Operation;

namespace Stormline.Studies.Tests.Design;

public sealed class WholeLoadsTests
{
    [Fact]
    public void TheChoiceIsTheBestOfAllSubsets()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var loads = RandomLoads(random, count: 1 + (trial % 15), worths: 1 + (trial % 4));
            var spareKw = random.NextDouble() * loads.Sum(load => load.Kw);
            var best = Enumerable
                .Range(0, 1 << loads.Count)
                .Select(subset => loads.Where((_, load) => ((subset >> load) & 1) == 1).ToList())
                .Where(subset => subset.Sum(load => load.Kw) <= spareKw)
                .Max(Worth);

            var chosen = WholeLoads.Choose(loads, spareKw).Select(load => loads[load]).ToList();

            Assert.InRange(chosen.Sum(load => load.Kw), 0, spareKw + 1e-6);
            Assert.Equal(best, Worth(chosen), 1e-5);
        }
    }

    [Fact]
    public void ManyLoadsOfEqualWorthFillTheGenerators()
    {
        var loads = RandomLoads(new Random(2), count: 1000, worths: 1);

        Assert.InRange(WholeLoads.Choose(loads, 400).Sum(load => loads[load].Kw), 399.6, 400 + 1e-6);
    }

    private static List<(double Kw, double WorthPerKw)> RandomLoads(Random random, int count, int worths) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => (5 + (100 * random.NextDouble()), 6.0 + (14 * random.Next(worths)))),
        ];

    private static double Worth(List<(double Kw, double WorthPerKw)> loads) =>
        loads.Sum(load => load.Kw * load.WorthPerKw);
}
