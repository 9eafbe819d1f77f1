using Stormline.Inputs;
using Stormline.Optimization.Linear;
using Stormline.Optimization.Progress;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Greedy;
using Stormline.Studies.Preparedness.Model;
using Stormline.Studies.Preparedness.Review;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Preparedness;

/// <summary>The greedy schedules, the bound and the search that serve storms too large for a model.</summary>
public sealed class LargeStormTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5, 6];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AStudyEndsOnSchedulesThatKeepTheRules(int seed)
    {
        var result = PreparednessRuns.Run(RandomFeeder.Files(seed));

        Assert.Equal(StopReason.Stall, result.StopReason);
        Assert.InRange(result.Objective!.Value, result.Bound!.Value, 0.9 * result.Baseline.Objective);
        Assert.Equal(result.Objective.Value, result.Iterations[^1].Objective!.Value, 0.01);
        Assert.NotEmpty(result.Plan.Fuel);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryStepKeepsTheLimitsOfAFeederThatSags(int seed)
    {
        var input = PreparednessRuns.Read(RandomFeeder.Files(seed));
        var (rules, random) = (input.Rules, new Random(seed));
        var schedules = Outages(input)
            .ConvertAll(outage => new Scheduler(outage, Any(rules, random), Cancellation).Best());

        Assert.Contains(schedules, schedule => schedule.LimitsBind);
        foreach (var (outage, _, steps) in schedules)
        {
            Assert.True(Scheduler.IsLarge(outage) && outage.Limits.MinPu.Min() < 0.9);
            foreach (var (step, state) in steps.Index())
            {
                var units = rules.Units.Zip(state.Units).ToList();
                var roots = units.Where(unit => unit.Second.Forms).Select(unit => unit.First.Node);
                var radial = new RadialState(
                    state.Conducts(rules.Zones),
                    [.. roots.Concat(state.Fed[0] ? [0] : []).Select(rules.RootAt)],
                    [.. state.Served.Select((share, load) => share * outage.LevelOf(load, step))]
                )
                {
                    Injections = [.. units.Select(unit => unit.Second.InjectionOf(unit.First))],
                    CapacitorShares =
                    [
                        .. rules.Phases.Capacitors.Select(bank =>
                            state.Fed[rules.Zones.OfNode[bank.Node]] ? state.CapacitorShare!.Value : 0
                        ),
                    ],
                };
                Assert.True(ThreePhaseFlow.Solve(rules.Phases, outage.Limits, radial).IsWithinLimits);
                Assert.True(seed % 3 > 0 || state.Served.All(share => share is 0 or 1));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheBoundAndTheGreedyLossLieOnEitherSideOfTheExactLoss(int seed)
    {
        var input = PreparednessRuns.Read(new ToyStorms(seed).Files(0, "auto"));
        var random = new Random(seed);
        foreach (var outage in Outages(input))
        {
            var plan = Any(input.Rules, random);
            var exact = new Scheduler(outage, plan, Cancellation).Best().Loss.Total;

            Assert.InRange(exact, Bound(outage, plan) - 1e-3, Greedy(outage, plan).Loss.Total + 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoPlanOfALargeStormCostsLessThanItsBound(int seed)
    {
        var input = PreparednessRuns.Read(RandomFeeder.Files(seed));
        var random = new Random(seed);
        foreach (var outage in Outages(input).SelectMany(outage => Enumerable.Repeat(outage, 4)))
        {
            var plan = Any(input.Rules, random);

            Assert.InRange(Bound(outage, plan), 1, new Rations(outage, outage.TimelineOf(plan.Crews), plan).Loss);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void OneCrewMendsATreeInTheBestOfAllOrders(int seed)
    {
        var random = new Random(seed);
        var lines = Enumerable
            .Range(0, 7)
            .Select(line => (Above: random.Next(-1, line), Kw: random.Next(5, 200), Hours: random.Next(1, 9)))
            .ToList();
        var feeder = lines.Select(
            (line, bus) =>
                $"New Line.l{bus} bus1=b{line.Above + 1} bus2=b{bus + 1} length=0.1 units=kft\n"
                + $"New Load.d{bus} bus1=b{bus + 1} kv=12.47 kw={line.Kw}"
        );
        var switches = lines.Select((line, bus) => $$"""{ "line": "l{{bus}}", "at": "b{{line.Above + 1}}" }""");
        var input = PreparednessRuns.Read(
            PreparednessRuns.Files(
                ("feeder.dss", $"New Circuit.c basekv=12.47 bus1=b0\n{string.Join('\n', feeder)}"),
                (
                    "damage.csv",
                    "scenario,line,failed_h,storm_end_h,repair_h,poles_down\n"
                        + string.Join('\n', lines.Select((line, bus) => $"1,l{bus},0,0,{line.Hours},1"))
                ),
                (
                    "study.json",
                    $$"""
                    { "kind": "preparedness", "feeder": "feeder.dss", "scenarios": { "file": "damage.csv" },
                      "stepHours": 1, "costs": { "switchOperation": 0 }, "switches": [{{string.Join(',', switches)}}] }
                    """
                )
            )
        );

        var least = Least([]);
        Assert.InRange(Greedy(Outages(input)[0], input.Rules.Unprepared).Loss.Total, least - 1e-6, 1.002 * least);

        double Least(int[] mended)
        {
            var all = Enumerable.Range(0, lines.Count);
            var down = all.Except(mended).ToList();
            var perHour = (225 * down.Count) + all.Where(line => !IsFed(line)).Sum(line => 14.0 * lines[line].Kw);
            return down.Count == 0 ? 0 : down.Min(next => (perHour * lines[next].Hours) + Least([.. mended, next]));

            bool IsFed(int line) => line < 0 || (mended.Contains(line) && IsFed(lines[line].Above));
        }
    }

    [Fact]
    public void AGeneratorBehindAWeakLineDoesNotHoldBackTheOthers()
    {
        const string Feeder = """
            New Circuit.c basekv=12.47 bus1=sub
            New Line.main bus1=sub bus2=a length=0.1 units=kft
            New Line.weak bus1=a bus2=g length=0.1 units=kft normamps=5
            New Load.a bus1=a kv=12.47 kw=2000 pf=1
            """;
        const string Request = """
            { "kind": "preparedness", "feeder": "feeder.dss", "scenarios": { "file": "damage.csv" },
              "substationOutage": { "hours": 4 },
              "generators": [{ "name": "far", "bus": "g", "kw": 900, "fuelLitres": 9000 },
                             { "name": "near", "bus": "a", "kw": 500, "fuelLitres": 9000 }] }
            """;
        var damage = ("damage.csv", "scenario,line,failed_h,storm_end_h,repair_h,poles_down\n1,,,,,");
        var input = PreparednessRuns.Read(
            PreparednessRuns.Files(("feeder.dss", Feeder), damage, ("study.json", Request))
        );

        var servedKw = Greedy(Outages(input)[0], input.Rules.Unprepared).ServedKw()[0];

        var ratingKva = 5 * 12.47 * Math.Sqrt(3);
        Assert.InRange(servedKw, 500 + (0.85 * ratingKva), 500 + ratingKva);
    }

    [Fact]
    public void ACancelledScoreEnds()
    {
        var input = PreparednessRuns.Read(RandomFeeder.Files(1));

        Assert.Throws<OperationCanceledException>(() =>
            GreedyScheduler.Run(Outages(input)[0], input.Rules.Unprepared, new CancellationToken(canceled: true))
        );
    }

    [Fact]
    public void AScheduleWithNoRoomForEveryShedLoadListsTheChanges()
    {
        var input = PreparednessRuns.Read(RandomFeeder.Files(2), """{ "horizonHours": 8000, "crews": { "own": 0 } }""");
        var schedule = Greedy(Outages(input)[2], input.Rules.Unprepared);

        var steps = Assert.Single(ShedLists.Fitted([StormSchedule.Of(schedule)])).Steps;

        var shed = input.Rules.Network.Loads.ToDictionary(load => load.Name, _ => 0.0);
        foreach (var (step, state) in steps.Zip(schedule.Steps))
        {
            Assert.Null(step.Shed);
            step.ShedChanges!.ToList().ForEach(change => shed[change.Key] = change.Value);
            Assert.Equal(state.Served.Select(share => 1 - share), shed.Values);
        }
    }

    [Theory]
    [InlineData("ieee9500/ieee9500_base.dss")]
    [InlineData("epri-ckt5/Master_ckt5.dss")]
    public void OnARealFeederTheFirstPlanHiresAllAndCalmCostsNothing(string master)
    {
        var input = PreparednessRuns.Read(
            new DiskFiles(TestPaths.Shared("studies/ieee123")),
            $$"""
            { "feeder": "../../data/feeders/{{master}}", "coordinates": null, "underground": [], "loads": {},
              "switches": [], "generators": [], "storage": [], "solar": [], "mobile": {}, "horizonHours": null,
              "crews": { "own": 4, "available": 30 } }
            """,
            "preparedness.json"
        );
        var problem = new PreparednessProblem(input.Rules, Outages(input), alpha: 0);
        var calm = input.OutageOf(input.Storms.Draw(0) with { Failures = [] }, 0);

        Assert.Equal([30], problem.Variables.ToStaging(problem.FirstPlans().First()).Crews);
        Assert.Equal(0, Greedy(calm, input.Rules.Unprepared).Loss.Total);
    }

    private static List<Outage> Outages(PreparednessCase input) =>
        [.. Enumerable.Range(0, input.Storms.Count).Select(storm => input.OutageOf(input.Storms.Draw(storm), storm))];

    private static Schedule Greedy(Outage outage, Staging plan) => GreedyScheduler.Run(outage, plan, Cancellation);

    private static double Bound(Outage outage, Staging plan)
    {
        var model = new LinearModel();
        model.Objective = WorkBound.Add(model, outage, StagingTerms.Of(outage.Rules, plan));
        return ModelSolver.Solve(model, SolveLimits.None, Cancellation).Objective!.Value;
    }

    private static Staging Any(StormRules rules, Random random)
    {
        var count = random.Next(rules.Regions.Fewest, rules.Regions.Most + 1);
        var plan = rules.Least with { Crews = rules.Regions.Spread(count, _ => 1) };
        foreach (var unit in Enumerable.Range(0, rules.Units.Length).OrderBy(_ => random.Next()))
        {
            plan.Present[unit] |= random.Next(2) == 0 && plan.Rivals(rules, unit).Count == 0;
            plan.DeliveredLitres[unit] =
                plan.Present[unit] && rules.Units[unit] is GeneratorUnit generator
                    ? generator.RoomLitres * random.NextDouble()
                    : 0;
        }

        return plan;
    }
}
