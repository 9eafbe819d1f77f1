using System.Text.Json;
using Stormline.Inputs;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Tests.Storms;

public sealed class StormSourceTests
{
    private const string OneFailure = "scenario,line,failed_h,storm_end_h,repair_h,poles_down\na,L1,2,6,4,1";

    private static readonly ExposedLine[] Lines =
    [
        new("cable", 0, 0),
        .. Enumerable.Range(1, 110).Select(n => new ExposedLine($"L{n}", 1 + (n % 4), 150)),
    ];

    private static StormSource Load(string json = "{}", ExposedLine[]? lines = null)
    {
        var request = RequestReader.Read<Request>(RequestReader.Parse(InputFile.FromText("study.json", json)));
        var files = new UploadedFiles([
            InputFile.FromText("damage.csv", OneFailure),
            InputFile.FromText("kw.csv", "kW\n50\n200\n100"),
        ]);
        var errors = new InputErrors();
        return StormSource.Load(
            request.Scenarios,
            request.Poles,
            request.Loads,
            request.Seed,
            lines ?? Lines,
            500,
            files,
            errors
        ) ?? throw errors.ToException();
    }

    private static List<StormScenario> DrawAll(StormSource source) =>
        [.. Enumerable.Range(0, source.Count).Select(n => source.Draw(n))];

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, StudyJson.Options);

    [Fact]
    public void ASeedGivesTheSameScenariosInAnyOrderAndOnAnyWorker()
    {
        var shared = Load();
        var backwards = Enumerable.Range(0, 20).Reverse().Select(n => Load().Draw(n)).Reverse();
        var parallel = Enumerable.Range(0, 20).AsParallel().AsOrdered().Select(n => shared.Draw(n));

        Assert.Equal(Json(DrawAll(Load())), Json(backwards));
        Assert.Equal(Json(DrawAll(Load())), Json(parallel.ToList()));
    }

    [Fact]
    public void AnotherSeedOrSampleGivesOtherStorms()
    {
        Assert.NotEqual(Load().Draw(0).Storm, Load("""{ "seed": 2 }""").Draw(0).Storm);
        Assert.NotEqual(Load().Draw(0).Storm, Load().Draw(0, sample: 1).Storm);
    }

    [Fact]
    public void BuryingOneLineLeavesTheOthersDamageAsItWas()
    {
        var buried = Load(lines: [.. Lines.Select(line => line.Name == "L3" ? new("L3", 0, 0) : line)]);

        Assert.Equal(
            DrawAll(Load()).SelectMany(storm => storm.Failures).Where(failure => failure.Line != 3),
            DrawAll(buried).SelectMany(storm => storm.Failures)
        );
    }

    [Fact]
    public void AStrongerTypeNeverFailsSoonerOrWorseThanAWeakerOne()
    {
        var storms = DrawAll(
            Load("""{ "scenarios": { "count": 100 }, "poles": { "wiresAndTrees": { "medianMph": 200 } } }""")
        );
        var lines = storms.SelectMany(storm => storm.Failures.GroupBy(failure => failure.Line)).ToList();

        Assert.Contains(lines, failures => failures.Count() == PoleType.All.Count);
        Assert.All(lines, failures => Assert.All(failures, strong => Assert.All(WeakerThan(strong.PoleType), type =>
                {
                    var weak = Assert.Single(failures, failure => failure.PoleType == type);
                    Assert.True(
                        weak.FailedH <= strong.FailedH
                            && weak.PolesDown >= strong.PolesDown
                            && weak.RepairH >= strong.RepairH
                    );
                })));

        static IEnumerable<int> WeakerThan(int strong) =>
            Enumerable
                .Range(0, PoleType.All.Count)
                .Where(type =>
                    PoleType.All[type].Class >= PoleType.All[strong].Class
                    && (PoleType.All[strong].Guyed || !PoleType.All[type].Guyed)
                );
    }

    [Fact]
    public void OnlyOverheadLinesFailAndOnlyDuringTheStorm()
    {
        var storms = DrawAll(Load("""{ "scenarios": { "count": 200 } }"""));

        Assert.Equal(1, storms.Sum(storm => storm.Probability), 1e-9);
        Assert.Contains(storms, storm => storm.Failures.Count > 0);
        Assert.All(storms, storm => Assert.All(storm.Failures, failure =>
            {
                Assert.InRange(failure.FailedH, 0, storm.StormEndH - 1);
                Assert.InRange(failure.SpansDown, Math.Max(1, failure.PolesDown), Lines[failure.Line].Poles);
            }));
    }

    [Fact]
    public void SampledStormsReadBackFromTheirDamageFileAndFromJson()
    {
        var storms = DrawAll(Load());

        var read = DamageFile.Read(InputFile.FromText("damage.csv", DamageFile.Write(storms, Lines)), Lines, 0, []);

        Assert.Equal(
            storms.Select(storm => (storm.Name, storm.StormEndH)),
            read.Select(storm => (storm.Name, storm.StormEndH))
        );
        Assert.Equal(
            storms.Select(storm => storm.Failures.Select(failure => failure with { SpansDown = failure.PolesDown })),
            read.Select(storm => storm.Failures)
        );
        Assert.Equal(
            Json(storms),
            Json(JsonSerializer.Deserialize<List<StormScenario>>(Json(storms), StudyJson.Options))
        );
    }

    [Fact]
    public void SampledStormsStartAtAnyHourOfASummerDay()
    {
        var storms = DrawAll(Load());
        var multipliers = Enumerable.Range(0, 500).Select(storms[0].MultiplierOf).ToList();

        Assert.All(storms, storm =>
            Assert.Equal(
                LoadLevels.Summer.Order(),
                Enumerable.Range(48, 24).Select(hour => storm.LevelAt(hour)).Order()
            )
        );
        Assert.True(storms.DistinctBy(storm => storm.LevelAt(0)).Count() > 5);
        Assert.Equal(0.02, Math.Sqrt(multipliers.Average(factor => (factor - 1) * (factor - 1))), 0.002);
    }

    [Fact]
    public void ADamageFileKeepsLoadsNominal()
    {
        var storm = Load("""{ "scenarios": { "file": "damage.csv" } }""").Draw(0);

        Assert.Equal((1, 1), (storm.LevelAt(7), storm.MultiplierOf(3)));
    }

    [Theory]
    [InlineData("[0.25, 1, 0.5]", 0)]
    [InlineData("\"kw.csv\"", 1)]
    public void AShapeIsAListOrAFileAndPeaksAtNominalLoad(string shape, int warnings)
    {
        var source = Load($$"""{ "scenarios": { "file": "damage.csv" }, "loads": { "shape": {{shape}} } }""");

        Assert.Equal([0.25, 0.5, 1], source.Draw(0).Levels.Order());
        Assert.Equal(warnings, source.Warnings.Count);
    }

    [Fact]
    public void AnOfferedTypeThatTheFileNeverNamesIsWarnedOf()
    {
        var source = Load("""{ "scenarios": { "file": "damage.csv" }, "poles": { "existing": "class3" } }""");

        Assert.Empty(source.WarningsForOffered([1]));
        Assert.Contains(
            "no row for class2,",
            Assert.Single(source.WarningsForOffered([1, 2])),
            StringComparison.Ordinal
        );
        Assert.Empty(Load().WarningsForOffered([1, 2]));
    }

    [Fact]
    public void AllFaultsAreReportedTogether()
    {
        var error = Assert.Throws<InputException>(() =>
            Load(
                """
                { "scenarios": { "file": "none.csv" }, "loads": { "shape": [1, "x"] },
                  "poles": { "existing": "class5", "curves": { "steel": { "medianMph": 200 } } } }
                """
            )
        );

        Assert.Equal(
            ["$.poles.existing", "$.poles.curves.steel", "$.scenarios.file", "$.loads.shape[1]"],
            error.Errors.Select(fault => fault.Place)
        );
    }

    [Theory]
    [InlineData(""" "count": 5, "site": { "inlandKm": 9 } """, "", "scenarios.count, scenarios.site.inlandKm")]
    [InlineData("", """ "poles": { "guyMultiplier": 2, "spanFt": 200 } """, "poles.guyMultiplier")]
    [InlineData("", """ "poles": { "construction": { "wires": [] } } """, "poles.construction.wires")]
    [InlineData("", """ "poles": { "curves": { "class4": { "medianMph": 99 } } } """, "poles.curves.class4")]
    [InlineData("", """ "loads": { "spread": 0.1 } """, "loads.spread")]
    [InlineData("", """ "loads": { "spread": 0.1, "shape": "flat" }, "poles": { "existing": "class3" } """, null)]
    public void FieldsForSamplingGetAWarningBesideADamageFile(string scenarios, string others, string? fields)
    {
        var source = Load($$"""{ "scenarios": { "file": "damage.csv", {{scenarios}} }, {{others}} }""");

        Assert.Equal(
            fields is null ? [] : [$"The damage file decides the storms, so these fields have no effect: {fields}."],
            source.Warnings
        );
    }

    [Fact]
    public void AForecastsFieldsAreForSamplingButTheSunStillShines()
    {
        var scenarios = new ForecastOptions
        {
            LeadHours = 12,
            StartHour = 6,
            Sun = new SunOptions
            {
                InStorm = 0,
                AfterStorm = 1,
                Spread = 0,
            },
        };

        Assert.Equal(["scenarios.leadHours", "scenarios.sun.spread"], SamplingFields.Changed(scenarios, new(), new()));
    }

    private sealed record Request
    {
        public int Seed { get; init; } = 1;

        public ScenarioOptions Scenarios { get; init; } = new();

        public PoleOptions Poles { get; init; } = new();

        public LoadOptions Loads { get; init; } = new();
    }
}
