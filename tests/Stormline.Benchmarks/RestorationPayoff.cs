using MathNet.Numerics.Statistics;
using Stormline.Inputs;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Backtest;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.Forecasts;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class RestorationPayoff : IBenchmark
{
    private const int Days = 60;
    private const double PriceHours = 4;

    private const string Loads =
        "load,kw,weight\nhospital,200,10\nwater,150,5\nshelter,100,5\nshops,130,2\nschool,70,2\n"
        + "north,160,1\nsouth,110,1\neast,80,1";

    private static readonly (string Name, string File, string Column, string Start, int TrainingDays)[] Sources =
    [
        ("One wind farm", RestorationRisk.Gefcom, "wind1", "21:00", 450),
        ("One solar plant", RestorationRisk.Gefcom, "pv1", "21:00", 450),
        ("Germany's wind", RestorationRisk.Germany, "wind_onshore", "07:00", 1_000),
    ];

    private static readonly (string Name, double Kw, double Kwh)[] Diesels =
    [
        ("Short of fuel", 1_000, 3_000),
        ("Short of power", 300, 3_000),
        ("Short of both", 200, 1_000),
    ];

    public string Name => "restoration-payoff";

    public string Summary => $"The policies updated and persistence on {Days} unseen days, with drops free and priced.";

    public Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "History",
            "Diesel",
            "Resilience",
            "Drops a day",
            "Hospital served",
            "Gain, drops free",
            $"Gain, {PriceHours} h a drop",
            "Pays from, h"
        );
        using var disk = new Scratch();
        var loads = disk.Write("loads.csv", Loads);
        foreach (var source in Sources)
        {
            ForecastModel? model = null;
            foreach (var (diesel, kw, kwh) in Diesels)
            {
                var request = new RestorationRequest
                {
                    Kind = RestorationStudy.Kind,
                    History = new()
                    {
                        File = TestPaths.Shared($"data/renewables/{source.File}"),
                        TrainingDays = source.TrainingDays,
                    },
                    Start = source.Start,
                    Steps = 10,
                    Operation = new() { DropPenaltyHours = PriceHours },
                    Microgrids =
                    [
                        new()
                        {
                            Name = "town",
                            Loads = loads,
                            Generators = [new() { Name = "diesel", Kw = kw, EnergyKwh = kwh }],
                            Renewables = [new() { Name = "plant", Kw = 1_000, Column = source.Column }],
                        },
                    ],
                };
                var problem = RestorationProblem.Read(request, new DiskFiles(disk.Folder), new InputErrors());
                table.Add([source.Name, diesel, .. Compare(problem, model ??= RestorationRisk.Fit(problem))]);
            }
        }

        return Task.FromResult(table);
    }

    private static string[] Compare(RestorationProblem problem, ForecastModel model)
    {
        var backtester = new Backtester(problem, new Forecaster(problem, model));
        var time = new PlanTime(problem.Request.Solve.StepSeconds);
        List<PlayedDay> Play(Policy policy) =>
            [.. problem.History.Spread(Days).Select(day => backtester.Play(policy, day, time, default))];
        var (updated, persistence) = (Play(Policy.Updated), Play(Policy.Persistence));
        var (careful, bold) = (Conduct.Of(problem, updated), Conduct.Of(problem, persistence));

        // Day by day, since both policies meet the same weather.
        string Gain(Func<PlayedDay, double> value)
        {
            var gains = updated.Zip(persistence, (one, other) => value(one) - value(other)).ToList();
            return $"{gains.Mean():+0.0;-0.0} ± {1.96 * gains.StandardDeviation() / Math.Sqrt(gains.Count):F1}";
        }

        var (served, boldly) = (updated.Average(day => day.Resilience()), persistence.Average(day => day.Resilience()));
        var saved = bold.DroppedWorth - careful.DroppedWorth;
        return
        [
            $"{served:F1} / {boldly:F1}",
            $"{careful.Drops:F2} / {bold.Drops:F2}",
            $"{careful.CriticalShare:0.0%} / {bold.CriticalShare:0.0%}",
            Gain(day => day.Resilience()),
            Gain(day => Conduct.Of(problem, [day]).NetResilience),
            saved > 0 ? $"{Math.Max(0, (boldly - served) / saved):F1}" : "never",
        ];
    }
}
