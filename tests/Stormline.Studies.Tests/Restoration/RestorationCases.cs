using System.Globalization;
using System.Text.Json;
using Stormline.Inputs;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Restoration;

/// <summary>Requests and files for the restoration tests.</summary>
internal static class RestorationCases
{
    public const string Loads = "load,kw,weight\nclinic,60,10\npumps,90,5\nschool,40,2\nhomes,120,1";

    public static readonly DateTime FirstDay = new(2023, 1, 1);

    /// <summary>One microgrid with a 200 kW turbine, through four hours from 07:00.</summary>
    public static RestorationRequest Small { get; } =
        new()
        {
            Kind = "restoration",
            History = new()
            {
                File = "history.csv",
                TrainingDays = 100,
                ColumnRating = 1,
            },
            Start = "07:00",
            Steps = 4,
            Backtest = new() { Days = 3 },
            Microgrids =
            [
                new()
                {
                    Name = "village",
                    Loads = "loads.csv",
                    Generators =
                    [
                        new()
                        {
                            Name = "diesel",
                            Kw = 100,
                            EnergyKwh = 250,
                        },
                    ],
                    Storage =
                    [
                        new()
                        {
                            Name = "battery",
                            Kw = 50,
                            Kwh = 100,
                            Soc = 0.8,
                        },
                    ],
                    Renewables =
                    [
                        new()
                        {
                            Name = "turbine",
                            Kw = 200,
                            Column = "wind",
                        },
                    ],
                },
            ],
        };

    public static GeneratorOptions Diesel(double kw, double kwh) =>
        new()
        {
            Name = "diesel",
            Kw = kw,
            EnergyKwh = kwh,
        };

    /// <summary>Every way to make so many choices, each among the same options.</summary>
    public static IEnumerable<int[]> Choices(int options, int count) =>
        count == 0
            ?
            [
                [],
            ]
            : Choices(options, count - 1)
                .SelectMany(head => Enumerable.Range(0, options).Select(int[] (last) => [.. head, last]));

    /// <summary>Hourly wind that wanders about half its rating and remembers the hour before.</summary>
    public static List<(DateTime Time, double Wind)> Wind(int days)
    {
        var (random, wind) = (new Random(3), 0.5);
        return
        [
            .. Enumerable
                .Range(0, days * 24)
                .Select(hour =>
                {
                    wind = 0.5 + (0.95 * (wind - 0.5)) + (0.12 * (random.NextDouble() - random.NextDouble()));
                    return (FirstDay.AddHours(hour), Math.Round(Math.Clamp(wind, 0, 1), 4));
                }),
        ];
    }

    public static string Csv(IEnumerable<(DateTime Time, double Wind)> rows, string timeFormat = "s") =>
        string.Join(
            '\n',
            rows.Select(row =>
                    FormattableString.Invariant(
                        $"{row.Time.ToString(timeFormat, CultureInfo.InvariantCulture)},{row.Wind},0"
                    )
                )
                .Prepend("timestamp,wind,pv")
        );

    public static InputFiles Files(string? history = null, string loads = Loads) =>
        new UploadedFiles([
            InputFile.FromText("history.csv", history ?? Csv(Wind(140))),
            InputFile.FromText("loads.csv", loads),
        ]);

    public static RestorationProblem Problem(RestorationRequest request, InputFiles? files = null) =>
        RestorationProblem.Read(request, files ?? Files(), new InputErrors());

    public static RestorationStudy Load(RestorationRequest request, InputFiles? files = null) =>
        RestorationStudy.Load(JsonSerializer.SerializeToNode(request, StudyJson.Options)!.AsObject(), files ?? Files());

    public static RestorationResult Run(RestorationRequest request, InputFiles? files = null) =>
        (RestorationResult)StudyDriver.Run(Load(request, files)).Result;

    /// <summary>The three public microgrids, on the German history.</summary>
    public static (RestorationRequest Request, InputFiles Files) Public()
    {
        var files = new DiskFiles(TestPaths.Shared("studies/microgrids"));
        return (
            RequestReader.Read<RestorationRequest>(RequestReader.Parse(files.Open("restoration.json", "$"))),
            files
        );
    }
}
