using Stormline.Inputs;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;
using static Stormline.Studies.Tests.Restoration.RestorationCases;

namespace Stormline.Studies.Tests.Restoration;

public class OperatingRuleTests
{
    private const int Steps = 4;

    // The plans begin in the second step, where the loads have a past.
    private static readonly Timeline Hours = new(TimeSpan.Zero, TimeSpan.FromHours(1), Steps + 1);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 60)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ThePlanIsTheBestByEachAimInTurnAmongAllThatKeepTheRules(int seed)
    {
        var now = RandomSituation(seed);
        var best = Choices(1 << now.Island.Loads.Count, Steps)
            .Select(masks => Array.ConvertAll(masks, bool[] (mask) => [(mask & 1) > 0, (mask & 2) > 0, mask > 3]))
            .Where(served => IsAllowed(now, served))
            .Max(served => Aims(now, served));

        var schedule = Planner.Plan(now, Steps, gap: 0, seconds: 600, Token);

        bool[][] planned = [.. schedule.Steps.Select(step => step.Served)];
        Assert.Equal((false, false), (schedule.TimedOut, schedule.Failed));
        Assert.True(IsAllowed(now, planned));
        Assert.Equal(best, Aims(now, planned));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WithNoTimeThePlanStillKeepsToTheEquipmentAndTheTimesOff(int seed)
    {
        var now = RandomSituation(seed);
        var island = now.Island;

        foreach (var (ahead, setpoints) in Planner.Plan(now, Steps, 0, seconds: 0, Token).Steps.Index())
        {
            var delivery = Delivery.Of(island, setpoints, now.Outlook.PowerKw[ahead], Hours, 1 + ahead);
            Assert.Equal(0, delivery.ShortfallKw + delivery.RegulationKw, 1e-6);
            Assert.DoesNotContain(island.Loads.Zip(setpoints.Served), load => load.Second && load.First.IsHeldOff());
            island = delivery.After;
        }
    }

    [Fact]
    public void TheHospitalIsServedFromTheFirstHourAndNotByTurns()
    {
        var files = new DiskFiles(TestPaths.Case("history-by-period"));
        var output = StudyDriver.Run(RestorationStudy.Load(RequestReader.Parse(files.Open("study.json", "$")), files));

        var days = Table
            .Read(InputFile.FromText("backtest.csv", output.Files.Single().Text), ["policy", "date", "load_kw"])
            .Rows.GroupBy(row => (row.Text("policy"), row.Text("date")), row => row.Number("load_kw") > 0 ? 'S' : '.')
            .ToList();
        Assert.Equal(5 * 12, days.Count);
        Assert.All(days, day => Assert.Matches(@"^S+\.*$|^S\.\.S$", string.Concat(day)));
    }

    [Theory]
    [InlineData("load,kw,weight\na,1,10\nb,1,10\nc,1,5", null, "ab")]
    [InlineData("load,kw,weight\na,1,10\nb,1,10\nc,1,5", 5.0, "abc")]
    [InlineData("load,kw,weight\na,1,10\nb,1,10\nc,1,5", 11.0, "")]
    [InlineData("load,kw\na,1", null, "a")]
    [InlineData("load,kw\na,1\nb,1", null, "")]
    [InlineData("load,kw,weight,Critical\na,1,10,\nb,1,1,TRUE\nc,1,1,yes\nd,1,9,0\ne,1,1,1.0", 2.0, "bce")]
    public void TheWeightiestLoadsAreCriticalUnlessTheUserSaysWhich(string loads, double? weight, string critical)
    {
        var problem = Problem(Small with { Operation = new() { CriticalWeight = weight } }, Files(loads: loads));

        Assert.Equal(critical, string.Concat(problem.Loads.Where(load => load.IsCritical).Select(load => load.Name)));
    }

    [Fact]
    public void ALoadMayHaveLeastTimesOfItsOwn()
    {
        var loads = Problem(Small, Files(loads: "load,kw,min_on_h,min_off_h\na,1,2.5,0\nb,1,,")).Loads;

        Assert.Equal([(3, 1), (2, 2)], loads.Select(load => (load.MinOnSteps, load.MinOffSteps)));
        Assert.Equal(
            "loads.csv:2: 'high' in the column 'critical' must be yes or no.",
            Assert.Throws<InputException>(() => Problem(Small, Files(loads: "load,kw,critical\na,1,high"))).Message
        );
    }

    [Theory]
    [InlineData(299, false)]
    [InlineData(350, true)]
    public void FuelIsKeptForTheCriticalLoadInCaseTheWindFails(double fuelKwh, bool servesHomes)
    {
        // If the wind fails, the hospital needs 300 kWh after this step. The homes need 50 kWh now.
        WholeLoad[] loads = [Load(100, 10) with { IsCritical = true }, Load(50, 1)];
        var outlook = new Outlook([100, 100, 100, 100], 400) { LowKw = [100, 0, 0, 0] };
        var now = new Situation(new(loads, [Diesel(200, fuelKwh)], [], [100]), Hours, 1, outlook);

        Assert.All([600, 0], seconds =>
            Assert.Equal([true, servesHomes], Order.Plan(now, 0, seconds, Token).Setpoints.Served)
        );
    }

    [Theory]
    [InlineData(60, "S.", 0)]
    [InlineData(30, "S.", 20)]
    [InlineData(5, "..", 0)]
    public void ACriticalLoadDropsLastAndOnlyOnceTheBatteryCannotSaveIt(double windKw, string served, double batteryKw)
    {
        var battery = Small.Microgrids[0].Storage[0] with { Kw = 40 };
        var island = new Island([Load(50, 1) with { IsCritical = true }, Load(30, 9)], [], [battery], [100]);

        var delivery = Delivery.Of(island, new Setpoints([true, true], [], [0]), windKw, Hours, 0);

        Assert.Equal(served, string.Concat(delivery.Done.Served.Select(on => on ? 'S' : '.')));
        Assert.Equal(batteryKw, delivery.Done.StorageKw[0]);
    }

    [Fact]
    public void APriceForDropsIsChargedAndMakesThePlanSafer()
    {
        var homes = string.Concat(Enumerable.Range(0, 20).Select(home => $"\nhome{home},10,1"));
        RestorationResult At(double price) =>
            Run(
                Small with
                {
                    Confidence = 0.6,
                    Operation = new() { MinOnHours = 0, MinOffHours = 0, DropPenaltyHours = price },
                    Microgrids = [Small.Microgrids[0] with { Generators = [], Storage = [] }],
                    Backtest = new() { Days = 20, Policies = [Policy.Updated] },
                },
                Files(loads: "load,kw,weight" + homes)
            );

        var (free, priced) = (At(0).Policies["updated"], At(10));

        // Each home is worth 1 an hour, and takes 10 kW.
        var careful = priced.Policies["updated"];
        Assert.Equal(careful.ShortfallKwh / 10, careful.Operation!.Drops, 1e-9);
        Assert.Equal(careful.Resilience - (10 * careful.Operation.Drops), priced.Objective!.Value, 1e-9);
        Assert.InRange(careful.Operation.Drops, 0.01, free.Operation!.Drops / 2);
        Assert.True(priced.Objective > free.Resilience - (10 * free.Operation.Drops));
    }

    private static WholeLoad Load(double kw, double weight) =>
        new("load", "grid", weight, [.. Enumerable.Repeat(kw, Steps + 1)], [.. Enumerable.Repeat(weight, Steps + 1)]);

    private static Situation RandomSituation(int seed)
    {
        var random = new Random(seed);
        double[] Series(int count, int least, int most) =>
            [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(least, most))];
        var loads = Enumerable
            .Range(0, 3)
            .Select(_ => new WholeLoad("load", "grid", 1, Series(Steps + 1, 2, 6), Series(Steps + 1, 1, 3))
            {
                IsCritical = random.Next(3) == 0,
                MinOnSteps = random.Next(1, 4),
                MinOffSteps = random.Next(1, 4),
                IsOn = random.Next(2) == 0,
                HeldSteps = random.Next(3),
            });
        var powerKw = Series(Steps, 0, 6);
        return new(new([.. loads], [Diesel(7, random.Next(3, 18))], [], [9]), Hours, 1, new(powerKw, powerKw.Sum()));
    }

    /// <param name="served">By step and then by load.</param>
    private static bool IsAllowed(Situation now, bool[][] served)
    {
        var dieselKw = served
            .Select((on, ahead) => Math.Max(0, now.Island.LoadKw(on, 1 + ahead) - now.Outlook.PowerKw[ahead]))
            .ToList();
        var diesel = now.Island.Generators[0];
        return dieselKw.Max() <= diesel.Kw && dieselKw.Sum() <= diesel.EnergyKwh && now.Island.Loads.Index().All(Rests);

        bool Rests((int Index, WholeLoad Item) load)
        {
            // A time on that began earlier is an aim, and no rule: the power for it may be gone.
            var (isOn, until) = (load.Item.IsOn, load.Item.IsOn ? 0 : load.Item.HeldSteps);
            foreach (var (ahead, on) in served.Select(step => step[load.Index]).Index())
            {
                if (on != isOn && ahead < until)
                {
                    return false;
                }

                (isOn, until) = (on, on == isOn ? until : ahead + (on ? load.Item.MinOnSteps : load.Item.MinOffSteps));
            }

            return true;
        }
    }

    private static (double, double, double, double, double, double, double) Aims(Situation now, bool[][] served)
    {
        double Sum(Func<WholeLoad, int, double> factor) =>
            served.Index().Sum(step =>
                now.Island.Loads.Where((_, index) => step.Item[index])
                    .Sum(load => factor(load, step.Index) * load.Worth[1 + step.Index])
            );
        double Critical(int step) => Sum((load, ahead) => load.IsCritical && ahead == step ? 1 : 0);
        return (
            Critical(0),
            Critical(1),
            Critical(2),
            Critical(3),
            Sum((load, ahead) => !load.IsCritical && load.IsOn && ahead < load.HeldSteps ? Steps - ahead : 0),
            Sum((load, _) => load.IsCritical ? 0 : 1),
            Sum((load, ahead) => load.IsCritical ? 0 : Steps - ahead)
        );
    }
}
