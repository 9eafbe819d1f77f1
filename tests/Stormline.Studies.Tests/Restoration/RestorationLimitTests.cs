using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Backtest;
using Stormline.Studies.Results;
using Stormline.Studies.Tests.Support;
using static Stormline.Studies.Tests.Restoration.RestorationCases;

namespace Stormline.Studies.Tests.Restoration;

public class RestorationLimitTests
{
    private static readonly MicrogridOptions Village = Small.Microgrids[0];

    [Fact]
    public void AStudyWhoseTimeIsGoneSaysSoFirstAndStillServesItsLoads()
    {
        var whole = Run(Small with { Backtest = new() { Days = 1 } });

        var result = RunWithSecondsUsed(Small, round => 600);

        Assert.StartsWith("Cut short by the time limit.", result.Warnings[0]);
        Assert.Contains("The backtest covers 1 of the 3 days that were asked for.", result.Warnings);
        Assert.Equal(whole.Days, result.Days);
        Assert.All(result.Policies.Values, policy => Assert.Equal(1, policy.Operation!.CriticalShare));
        Assert.InRange(result.Objective!.Value, 0.8 * whole.Objective!.Value, result.FullResilience);
    }

    [Fact]
    public void WorkThatWasLostToAWaitIsDoneInAnotherRound()
    {
        // A piece that comes too late gives up just as a cancelled one does.
        var result = RunWithSecondsUsed(Small, round => round, isLate: (round, piece) => round is 0 or 2 && piece > 0);

        Assert.Null(result.CutShort);
        Assert.Equal(Run(Small).Policies["updated"].ResilienceByDay, result.Policies["updated"].ResilienceByDay);
    }

    [Theory]
    [InlineData(1, 1e-9, 1)]
    [InlineData(1, 1e8, 1e12)]
    [InlineData(1e6, 1e8, 1)]
    [InlineData(1e4, 1, 1e12)]
    [InlineData(0.1, 1, 1)]
    public void TheSameMicrogridInOtherUnitsIsPlannedAlike(double kw, double weight, double plenty)
    {
        RestorationResult At(double kw, double weight, double plenty) =>
            Run(
                Small with
                {
                    Measure = ResilienceMeasure.WeightedEnergy,
                    Solve = new() { Gap = 0 },
                    Forecast = new() { Components = 1, CovarianceFloor = 1e-4 },
                    Backtest = new() { Days = 2, Policies = [Policy.Updated, Policy.Foresight] },
                    Microgrids =
                    [
                        Village with
                        {
                            Generators = [Diesel(Math.Max(plenty, 400 * kw), 250 * kw) with { MinKw = 20 * kw }],
                            Storage = [Village.Storage[0] with { Kw = 50 * kw, Kwh = 100 * kw }],
                            Renewables = [Village.Renewables[0] with { Kw = 200 * kw }],
                        },
                    ],
                },
                Files(
                    loads: FormattableString.Invariant(
                        $"load,kw,weight\na,{60 * kw},{10 * weight}\nb,{90 * kw},{5 * weight}\nc,{40 * kw},{2 * weight}"
                    )
                )
            );

        var (usual, extreme) = (At(1, 1, 1), At(kw, weight, plenty));

        Assert.Equal(usual.Warnings, extreme.Warnings);
        Assert.Equal(usual.Objective!.Value, extreme.Objective!.Value / kw / weight, 1e-3);
        Assert.Equal(Bound(usual), Bound(extreme) / kw / weight, 1e-3);

        static double Bound(RestorationResult result) => result.Policies["foresight"].Bound!.Value;
    }

    [Fact]
    public void ALoadThatIsFarTooLargeTakesNothingFromTheOthers()
    {
        var request = Small with { Measure = ResilienceMeasure.WeightedEnergy, Solve = new() { Gap = 0 } };

        var (usual, beside) = (Run(request), Run(request, Files(loads: Loads + "\nsmelter,1e8,9")));

        Assert.Equal(usual.Objective, beside.Objective);
        Assert.Equal(usual.Policies["foresight"].Bound!.Value, beside.Policies["foresight"].Bound!.Value, 1e-3);
    }

    [Fact]
    public void ABatteryWithoutLimitsCarriesEveryLoad()
    {
        var battery = Village.Storage[0] with { Kw = 1e12, Kwh = 1e12 };

        var result = Run(Small with { Microgrids = [Village with { Storage = [battery] }] });

        Assert.Equal(result.FullResilience, result.Objective);
        Assert.Equal(0, result.Usage.Mishaps.FailedSolves);
    }

    [Fact]
    public void SizesBeyondTheSolverAreRefusedByField()
    {
        var village = Village with { Generators = [Diesel(1e12, 1e12) with { MinKw = 1e9 }] };

        var refusal = Assert.Throws<InputException>(() =>
            Load(Small with { Microgrids = [village] }, Files(loads: "load,kw\nsmelter,1e9"))
        );

        Assert.Equal(["$.microgrids[0].generators[0].minKw", "loads.csv:2"], refusal.Errors.Select(one => one.Place));
    }

    [Fact]
    public void ABoundBelowWhatWasDeliveredIsAnError()
    {
        var steps = Run(Small).Outage.Steps;
        PlayedDay[] played = [new(Policy.Updated, 0, steps, null, 0), new(Policy.Foresight, 0, [], Bound: 1, 0)];

        Assert.Contains(
            "has crossed the objective",
            Assert.Throws<InvalidOperationException>(() => Backtester.WithBestForesight(played)).Message
        );
    }

    private static RestorationResult RunWithSecondsUsed(
        RestorationRequest request,
        Func<int, double> usedBefore,
        Func<int, int, bool>? isLate = null
    )
    {
        var (study, store) = (Load(request), new StudyDriver.MemoryStore());
        for (var round = 0; ; round++)
        {
            var facts = new RoundFacts(Standing.Start with { Seconds = usedBefore(round) }, null, 2, null);
            var pieces = study.Plan(round, facts, store, CancellationToken.None).Work.Count;
            if (pieces == 0)
            {
                var result = study.Finish(round, facts, store)!.Result;
                return (RestorationResult)result.Stamped("test", new Usage(0, 0), []);
            }

            for (var piece = 0; piece < pieces; piece++)
            {
                study.Work(round, piece, store, new CancellationToken(isLate?.Invoke(round, piece) ?? false));
            }
        }
    }
}
