using System.Text.Json;
using Stormline.Inputs;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Backtest;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.Forecasts;
using Stormline.Studies.Tests.Support;
using static Stormline.Studies.Tests.Restoration.RestorationCases;

namespace Stormline.Studies.Tests.Restoration;

public class RestorationStudyTests
{
    private static readonly MicrogridOptions Village = Small.Microgrids[0];

    [Fact]
    public void OnThePublicCaseUpdatingAndNetworkingPayAndNothingBeatsForesight()
    {
        var (request, files) = Public();
        request = request with { Backtest = new() { Days = 4 } };

        var networked = Run(request, files);
        var alone = Run(
            request with
            {
                Networked = false,
                Backtest = new() { Days = 4, Policies = [Policy.Updated] },
            },
            files
        );

        Assert.InRange(networked.Forecast.MissRate!.Value, 0.07, 0.12);
        Assert.True(networked.Objective > networked.Policies["fixed"].Resilience);
        Assert.True(networked.Objective > alone.Objective);
        Assert.All(networked.Policies.Values, policy =>
            Assert.True(policy.Resilience <= networked.Policies["foresight"].Bound + 1e-6)
        );
    }

    [Theory]
    [InlineData("gefcom2014-2012-2013-pu.csv", "wind1 wind2 pv1", "21:00", 450, 0.07, 0.12)]
    [InlineData("gefcom2014-2012-2013-pu.csv", "wind1 wind2 pv1", "21:00", 270, 0.04, 0.17)]
    [InlineData("germany-2020-2023-mw.csv", "wind_onshore wind_offshore pv", "07:00", 270, 0.04, 0.17)]
    public void ThePromiseHoldsOnThePublicHistories(
        string file,
        string columns,
        string start,
        int trainingDays,
        double least,
        double most
    )
    {
        var (request, files) = Public();
        var result = Run(
            request with
            {
                Start = start,
                History = new() { File = $"../../data/renewables/{file}", TrainingDays = trainingDays },
                Microgrids =
                [
                    .. request.Microgrids.Zip(columns.Split(' '), (microgrid, column) =>
                        microgrid with
                        {
                            Renewables = [microgrid.Renewables[0] with { Column = column }],
                        }
                    ),
                ],
                Backtest = new() { Days = 1, Policies = [Policy.Foresight] },
            },
            files
        );

        Assert.InRange(result.Forecast.MissRate!.Value, least, most);
    }

    [Fact]
    public void TheMissRateIsThatOfThePromisesThatThePlansCountOn()
    {
        var result = Run(
            Small with
            {
                Backtest = new() { Days = 40, Policies = [Policy.Updated] },
            }
        );

        Assert.InRange(result.Forecast.MissRate!.Value, 0.04, 0.17);
        Assert.Equal(result.Forecast.MissRate.Value, result.Policies["updated"].MissRate, 1e-12);
    }

    [Fact]
    public void ABrokenPromiseIsWarnedOfWithItsRate()
    {
        var gusty = Wind(140).Select((row, hour) => (row.Time, row.Wind * (hour >= 2_400 && hour % 2 == 0 ? 0.3 : 1)));

        var result = Run(Small, Files(Csv(gusty)));

        Assert.True(result.Forecast.MissRate > 0.4);
        Assert.Contains(
            FormattableString.Invariant($"{result.Forecast.MissRate:0.0%} of steps, against the 10% promised"),
            result.Warnings[0]
        );
        Assert.Empty(RestorationSummary.RiskWarnings([0.119], 0.1));
        Assert.Single(RestorationSummary.RiskWarnings([0.121], 0.1));
    }

    [Theory]
    [InlineData(false, 10 + 5 + 10 + 5)]
    [InlineData(true, (600 + 450) + (600 + 225))]
    public void SteadyWindGivesTheResilienceWorkedOutByHand(bool byEnergy, double perTwoHours)
    {
        // 150 kW carries the clinic and the pumps. At half load the pumps leave 45 kW, too little for the homes.
        var request = Small with
        {
            Steps = 2,
            Measure = byEnergy ? ResilienceMeasure.WeightedEnergy : ResilienceMeasure.WeightedHours,
            Profiles = new Dictionary<string, IReadOnlyList<double>> { ["Tank"] = [1, 0.5] },
            Microgrids = [Village with { Generators = [], Storage = [] }],
        };
        var files = Files(
            Csv(Wind(140).Select(row => (row.Time, 0.75))),
            "load,kw,weight,profile\nclinic,60,10,\npumps,90,5,tank\nhomes,120,1,"
        );

        Assert.All(Run(request, files).Policies.Values, policy =>
            Assert.Equal((perTwoHours, 0), (policy.Resilience, policy.MissRate))
        );
    }

    [Fact]
    public void ANumberedProfileMayHaveADecimalZero()
    {
        var request = Small with
        {
            Profiles = new Dictionary<string, IReadOnlyList<double>> { ["2"] = [1, 1, 0.5, 0] },
        };

        var problem = Problem(request, Files(loads: "load,kw,profile\npumps,90,2.0"));

        Assert.Equal([90, 90, 45, 0], problem.Islands[0].Loads[0].Kw);
    }

    [Fact]
    public void AColumnThatIsAlwaysZeroIsNeverCountedOn()
    {
        var solar = new MicrogridOptions
        {
            Name = "farm",
            Loads = "loads.csv",
            Renewables =
            [
                new()
                {
                    Name = "roof",
                    Kw = 900,
                    Column = "pv",
                },
            ],
        };

        var result = Run(Small with { Networked = false, Microgrids = [Village, solar] });

        Assert.All(result.Outage.Steps, step => Assert.EndsWith("....", step.Loads));
        Assert.Contains(result.Warnings, warning =>
            warning.Contains("'pv' is never above zero", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void NoPolicyPassesForesightsBoundWithRampsAndMinimumOutput()
    {
        var diesel = Village.Generators[0] with { MinKw = 30, RampKw = 25, InitialKw = 50 };
        var problem = Problem(
            Small with
            {
                Solve = new() { Gap = 0 },
                Operation = new()
                {
                    CriticalWeight = 100,
                    MinOnHours = 0,
                    MinOffHours = 0,
                },
                Microgrids = [Village with { Generators = [diesel] }],
            }
        );
        var backtester = new Backtester(problem, new Forecaster(problem, Fitted(problem)));

        foreach (var day in problem.History.Spread(10))
        {
            var played = Array.ConvertAll(Enum.GetValues<Policy>(), policy =>
                backtester.Play(policy, day, new PlanTime(400), TestContext.Current.CancellationToken)
            );

            Assert.Equal(played[^1].Bound!.Value, played.Max(one => one.Resilience()), 1e-6);
            Assert.Equal(played[^1].Bound!.Value, played[^1].Resilience(), 1e-6);
            Assert.All(played.SelectMany(one => one.Steps), step =>
                Assert.Equal(step.LoadKw + step.SpillageKw, step.RenewableKw + step.GeneratorKw + step.StorageKw, 0.01)
            );
            Assert.All(played, one =>
                Assert.Equal(250 - one.Steps.Sum(step => step.GeneratorKw), one.Steps[^1].FuelKwh, 0.01)
            );
        }
    }

    [Fact]
    public void OnlyForesightLooksAhead()
    {
        var problem = Problem(Small);
        var forecaster = new Forecaster(problem, Fitted(problem));
        double FirstKw(Policy policy, params double[] day) =>
            forecaster.For(policy, day, island: 0, firstStep: 2).PowerKw[0];

        Assert.Equal(
            [Policy.Foresight],
            Enum.GetValues<Policy>()
                .Where(policy => FirstKw(policy, 0.5, 0.6, 0.9, 0.9) != FirstKw(policy, 0.5, 0.6, 0.1, 0.1))
        );
        Assert.Equal(
            [Policy.Fixed, Policy.Foresight],
            Enum.GetValues<Policy>()
                .Where(policy => FirstKw(policy, 0.5, 0.6, 0.5, 0.5) == FirstKw(policy, 0.5, 0.3, 0.5, 0.5))
        );
        Assert.Equal(120, FirstKw(Policy.Persistence, 0.5, 0.6, 0.9, 0.9));
    }

    [Fact]
    public void TheFanNarrowsAndTheResultRepeats()
    {
        var result = Run(Small);

        var lastStepWidths = result.Outage.Fans.Select(fan => fan.HighKw[^1] - fan.LowKw[^1]).ToList();
        Assert.Equal(lastStepWidths.OrderDescending(), lastStepWidths);
        Assert.Equal(JsonSerializer.Serialize(result), JsonSerializer.Serialize(Run(Small)));
    }

    [Fact]
    public void AStudyCancelledBeforeAnyDayIsPlayedHasNoResult() =>
        Assert.Equal(
            "No result.",
            Assert.Throws<InvalidOperationException>(() => StudyDriver.Run(Load(Small), cancelAfterRound: 1)).Message
        );

    [Theory]
    [InlineData(null, "$.microgrids", "Add a unit to renewables")]
    [InlineData(0.0, "$.microgrids", "a kw above 0")]
    [InlineData(-1.0, "$.microgrids[0].renewables[0].kw", "")]
    public void AStudyWithoutWindOrSunIsToldWhatItLacks(double? kw, string place, string words)
    {
        var village = Village with { Renewables = kw is null ? [] : [Village.Renewables[0] with { Kw = kw.Value }] };

        var error = Assert.Single(
            Assert.Throws<InputException>(() => Load(Small with { Microgrids = [village] })).Errors
        );

        Assert.Equal(place, error.Place);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AllFaultsAreReportedTogether()
    {
        var request = Small with
        {
            Confidence = 90,
            Profiles = new Dictionary<string, IReadOnlyList<double>> { ["day"] = [1] },
            Microgrids =
            [
                Village with
                {
                    Generators = [Village.Generators[0], Village.Generators[0] with { MinKw = 500 }],
                },
            ],
        };

        var errors = Assert
            .Throws<InputException>(() =>
                Load(
                    request,
                    Files("timestamp,solar\n2023-01-01,0", "load,kw,profile\na,-1,\nb,1,night\nB,1,\nTotal,1,")
                )
            )
            .Errors;

        Assert.Equal(
            [
                "$.confidence",
                "$.microgrids[0].generators[1].name",
                "$.microgrids[0].generators[1].minKw",
                "$.profiles.day",
                "loads.csv:2",
                "loads.csv:3",
                "loads.csv:4",
                "loads.csv:5",
                "history.csv:1",
            ],
            errors.Select(error => error.Place)
        );
    }

    private static ForecastModel Fitted(RestorationProblem problem)
    {
        var (validation, candidate) = (new CrossValidation(problem), new Candidate(2, 1e-4));
        var token = TestContext.Current.CancellationToken;
        return new ForecastModel(validation.FitAll(candidate, token), [validation.Try(candidate, token)]);
    }
}
