using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Dispatch;
using static Stormline.Studies.Tests.Restoration.RestorationCases;

namespace Stormline.Studies.Tests.Restoration;

public class DispatchTests
{
    private const int Steps = 3;

    private static readonly Timeline Hours = new(TimeSpan.Zero, TimeSpan.FromHours(1), Steps);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WithDieselTheOptimumMatchesEnumeration(int seed)
    {
        // With whole numbers, some best dispatch is whole too, so trying every whole output is exact.
        var random = new Random(seed);
        var generator = new GeneratorOptions
        {
            Name = "diesel",
            Kw = 8,
            EnergyKwh = random.Next(4, 20),
            MinKw = random.Next(2) * random.Next(5),
            RampKw = random.Next(1, 9),
        };
        generator = generator with { InitialKw = random.Next(2) * Math.Max(generator.MinKw, 2) };
        var (island, outlook) = RandomCase(random, [generator], []);
        bool Moves(double from, double to) =>
            Math.Abs(to - from) <= generator.RampKw
            || (Math.Min(from, to) == 0 && Math.Max(from, to) == generator.MinKw);
        var dispatches = Choices(9, Steps)
            .Where(kw =>
                kw.Sum() <= generator.EnergyKwh
                && kw.Index()
                    .All(step =>
                        (step.Item == 0 || step.Item >= generator.MinKw)
                        && Moves(step.Index == 0 ? generator.InitialKw : kw[step.Index - 1], step.Item)
                    )
            )
            .ToList();

        AssertBest(island, outlook, generator.EnergyKwh, lacking =>
            dispatches.Exists(kw => kw.Index().All(step => step.Item >= lacking[step.Index]))
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WithABatteryTheOptimumMatchesEnumeration(int seed)
    {
        // Storing every surplus is never worse than spilling it.
        var random = new Random(seed);
        var battery = new StorageOptions
        {
            Name = "battery",
            Kw = random.Next(2, 8),
            Kwh = 10,
            Soc = random.NextDouble(),
        };
        var (island, outlook) = RandomCase(random, [], [battery]);

        AssertBest(island, outlook, 0.95 * battery.Soc * battery.Kwh, lacking =>
        {
            var kwh = battery.Soc * battery.Kwh;
            return Array.TrueForAll(lacking, kw =>
            {
                kwh = Math.Min(battery.Kwh, kw > 0 ? kwh - (kw / 0.95) : kwh + (0.95 * Math.Min(-kw, battery.Kw)));
                return kw <= battery.Kw && kwh >= 0;
            });
        });
    }

    [Fact]
    public void NoFuelIsBurntWhileTheWindIsEnough()
    {
        var island = new Island([Load(50, 1)], [Diesel(100, 1_000)], [], [100]);

        var schedule = Solve(island, new Outlook([80, 20, 50], 150));

        Assert.Equal([0, 30, 0], schedule.Steps.Select(step => Math.Round(step.GeneratorKw[0], 6)));
    }

    [Fact]
    public void WithNoTimeThereIsStillAPlan()
    {
        var island = new Island([Load(50, 1)], [Diesel(100, 1_000)], [], [100]);
        var now = new Situation(island, Hours, 0, new Outlook([0, 0, 0], 0));

        var schedule = Planner.Plan(now, Steps, gap: 0, seconds: 0, TestContext.Current.CancellationToken);

        Assert.Equal((true, false), (schedule.TimedOut, schedule.Failed));
        Assert.All(schedule.Steps, step => Assert.Equal((true, 50), (step.Served[0], step.GeneratorKw[0])));
    }

    [Fact]
    public void AGeneratorFoundWithoutTheFuelToRampDownStillGivesAPlan()
    {
        var island = new Island([Load(10, 1)], [Diesel(100, 25) with { InitialKw = 100, RampKw = 10 }], [], [100]);

        Assert.Equal(2, Solve(island, new Outlook([0, 0, 0], 0)).Steps.Count(step => step.Served[0]));
    }

    [Theory]
    [InlineData(130, "SSS", 0, 30, 0)]
    [InlineData(85, "SSS", 15, 0, 0)]
    [InlineData(60, "S.S", 10, 0, 30)]
    [InlineData(10, "S..", 20, 0, 70)]
    public void DieselMakesUpWhatItCanAndThenTheLowestWeightsDrop(
        double windKw,
        string served,
        double regulationKw,
        double spillageKw,
        double shortfallKw
    )
    {
        var island = new Island([Load(50, 10), Load(30, 1), Load(40, 2)], [Diesel(45, 100)], [], [200]);

        var delivery = Delivery.Of(island, new Setpoints([true, true, true], [20], []), windKw, Hours, 0);

        Assert.Equal(served, string.Concat(delivery.Done.Served.Select(on => on ? 'S' : '.')));
        Assert.Equal(
            (regulationKw, spillageKw, shortfallKw),
            (delivery.RegulationKw, delivery.SpillageKw, delivery.ShortfallKw)
        );
        Assert.Equal(
            island.Loads.Where((_, index) => served[index] == 'S').Sum(load => load.Weight),
            delivery.Resilience
        );
        Assert.Equal(80 - regulationKw, delivery.After.Generators[0].EnergyKwh);
    }

    [Fact]
    public void RegulationKeepsToTheRampAndTheFuel()
    {
        Assert.Equal(30, (Diesel(100, 500) with { InitialKw = 20, RampKw = 10 }).MostKw(2, 1));
        Assert.Equal(35, Diesel(100, 35).MostKw(2, 1), 1e-6);
        Assert.Equal(0, (Diesel(100, 35) with { MinKw = 40 }).MostKw(2, 1));

        // 25 kW now needs 15 and 5 kW on the way down.
        Assert.Equal(25, (Diesel(100, 45) with { InitialKw = 20, RampKw = 10 }).MostKw(2, 1), 1e-6);
    }

    [Fact]
    public void ABatteryChargesOnlyWithPowerThatIsThere()
    {
        var island = new Island(
            [],
            [],
            [
                new()
                {
                    Name = "battery",
                    Kw = 50,
                    Kwh = 100,
                    Soc = 0,
                },
            ],
            [100]
        );

        var delivery = Delivery.Of(island, new Setpoints([], [], [-50]), 20, Hours, 0);

        Assert.Equal(0.19, delivery.After.Storage[0].Soc, 1e-9);
    }

    private static WholeLoad Load(double kw, double weight) =>
        new("load", "grid", weight, [kw, kw, kw], [weight, weight, weight]);

    private static Schedule Solve(Island island, Outlook outlook) =>
        Planner.Plan(new(island, Hours, 0, outlook), Steps, 0, seconds: 600, TestContext.Current.CancellationToken);

    private static (Island Island, Outlook Outlook) RandomCase(
        Random random,
        GeneratorOptions[] generators,
        StorageOptions[] storage
    )
    {
        double[] Series(int least, int most) =>
            [.. Enumerable.Range(0, Steps).Select(_ => (double)random.Next(least, most))];
        var loads = Enumerable.Range(0, 3).Select(_ => new WholeLoad("load", "grid", 1, Series(1, 7), Series(1, 10)));
        var powerKw = Series(0, 9);
        var outlook = new Outlook(powerKw, random.Next((int)powerKw.Sum() + 4));
        return (new Island([.. loads], generators, storage, [10]), outlook);
    }

    /// <param name="canCover">Whether the equipment can give what renewables leave lacking in each step.</param>
    private static void AssertBest(Island island, Outlook outlook, double firmKwh, Func<double[], bool> canCover)
    {
        double Sum(int[] masks, int step, Func<WholeLoad, double[]> amount) =>
            island.Loads.Where((_, index) => ((masks[step] >> index) & 1) == 1).Sum(load => amount(load)[step]);
        var best = Choices(1 << island.Loads.Count, Steps)
            .Where(masks =>
                Enumerable.Range(0, Steps).Sum(step => Sum(masks, step, load => load.Kw)) <= firmKwh + outlook.EnergyKwh
                && canCover([.. outlook.PowerKw.Select((kw, step) => Sum(masks, step, load => load.Kw) - kw)])
            )
            .Max(masks => Enumerable.Range(0, Steps).Sum(step => Sum(masks, step, load => load.Worth)));

        var schedule = Solve(island, outlook);
        var bound = Planner.Bound(new(island, Hours, 0, outlook), 0, 600, TestContext.Current.CancellationToken);

        var delivered = 0.0;
        foreach (var (step, setpoints) in schedule.Steps.Index())
        {
            var delivery = Delivery.Of(island, setpoints, outlook.PowerKw[step], Hours, step);
            Assert.Equal((0, 0), (delivery.ShortfallKw, Math.Round(delivery.RegulationKw, 6)));
            (island, delivered) = (delivery.After, delivered + delivery.Resilience);
        }

        Assert.Equal(best, delivered);
        Assert.Equal(best, bound!.Value, 1e-6);
    }
}
