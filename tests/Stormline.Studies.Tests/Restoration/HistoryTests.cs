using System.Globalization;
using Stormline.Inputs;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.History;
using static Stormline.Studies.Tests.Restoration.RestorationCases;

namespace Stormline.Studies.Tests.Restoration;

public class HistoryTests
{
    private static readonly List<(DateTime Time, double Wind)> Hourly = Wind(330);
    private static readonly TimeZoneInfo Berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");

    [Fact]
    public void ADayHoldsTheOutagesHoursScaledByTheTrainingMaximum()
    {
        var rows = Hourly.ConvertAll(row => (row.Time, Wind: row.Wind * (row.Time < FirstDay.AddDays(100) ? 40 : 80)));
        var greatest = rows.Take(2_400).Max(row => row.Wind);

        var history = Read(Csv(rows), Small with { History = Small.History with { ColumnRating = null } });

        Assert.Equal((100, 230), (history.Training.Count, history.Unseen.Count));
        Assert.Equal(rows[31..35].Select(row => row.Wind / greatest), history.Training[1].Shares);
        Assert.Equal(1, history.Unseen.Max(day => day.Shares.Max()));
        Assert.Empty(history.Warnings);
    }

    [Theory]
    [InlineData(65_535, null)]
    [InlineData(1, 2_000.0)]
    public void AScaleFarAboveTheReadingsIsWarnedOf(double reading, double? columnRating)
    {
        var rows = Hourly.Select((row, hour) => hour == 50 ? (row.Time, reading) : row);

        var history = Read(Csv(rows), Small with { History = Small.History with { ColumnRating = columnRating } });

        Assert.Contains("seldom passes", Assert.Single(history.Warnings));
    }

    [Fact]
    public void AMistypedYearIsShown() =>
        Assert.Contains("0223-01-01", Refusal(Csv(Hourly.Prepend((FirstDay.AddYears(-1800), 0.5)))));

    [Fact]
    public void FinerStepsAreAveraged() =>
        AssertClean(
            Csv(
                Hourly.SelectMany(row =>
                    new[]
                    {
                        (row.Time, row.Wind * 0.9),
                        (row.Time.AddMinutes(20), row.Wind * 1.15),
                        (row.Time.AddMinutes(40), row.Wind * 0.95),
                    }
                )
            )
        );

    [Fact]
    public void RowsMayComeNewestFirstAndTwice() => AssertClean(Csv(Hourly.Concat(Hourly[..500]).Reverse()));

    [Theory]
    [InlineData(null)]
    [InlineData("Date")]
    [InlineData("Time")]
    public void DateAndTimeMayHaveAColumnEach(string? timeColumn) =>
        AssertClean(
            Csv(Hourly, "dd.MM.yyyy,HH:mm").Replace("timestamp", "Date,Time", StringComparison.Ordinal),
            Small with
            {
                History = Small.History with { TimeColumn = timeColumn },
            }
        );

    [Fact]
    public void AColumnOfWholeTimesMayBeNamedTimeBesideOneOfDates() =>
        AssertClean(
            Csv(Hourly, "yyyy-MM-dd,yyyy-MM-dd HH:mm").Replace("timestamp", "Date,Time", StringComparison.Ordinal),
            Small with
            {
                History = Small.History with { TimeColumn = "Time" },
            }
        );

    [Fact]
    public void TimesMayEndTheirIntervals() =>
        AssertClean(
            Csv(Hourly.Select(row => (row.Time.AddHours(1), row.Wind))),
            Small with
            {
                History = Small.History with { TimesEndIntervals = true },
            }
        );

    [Theory]
    [InlineData("yyyy-MM-ddTHH:mm:ssZ", null)]
    [InlineData("yyyy-MM-dd HH:mm:ss+00:00", null)]
    [InlineData("yyyy-MM-dd HH:mm", "UTC")]
    public void UtcTimesAreMovedToTheStudysZoneThroughSummerTime(string format, string? fileZone) =>
        AssertClean(
            Csv(
                Hourly
                    .Where(row => !Berlin.IsInvalidTime(row.Time))
                    .Select(row => (TimeZoneInfo.ConvertTimeToUtc(row.Time, Berlin), row.Wind)),
                format
            ),
            Small with
            {
                TimeZone = "Europe/Berlin",
                History = Small.History with { TimeZone = fileZone },
            }
        );

    [Fact]
    public void WithNoZoneTheClockIsTakenAsWritten()
    {
        var local = Hourly.Select(row =>
            FormattableString.Invariant($"{new DateTimeOffset(row.Time, Berlin.GetUtcOffset(row.Time)):O},{row.Wind}")
        );

        AssertClean(string.Join('\n', local.Prepend("when,wind")));
        Assert.Contains("UTC", Assert.Single(Read(Csv(Hourly, "u")).Warnings));
    }

    [Fact]
    public void TheSkippedHourIsBridgedAndTheRepeatedOneAveraged()
    {
        var (spring, autumn) = (Hour("2023-03-26T02:00"), Hour("2023-10-29T02:00"));
        var rows = Hourly.Where((_, hour) => hour != spring).Append((Hourly[autumn].Time, 0));

        var history = Read(Csv(rows), Small with { Start = "02:00" });

        Assert.Equal(
            (Hourly[spring - 1].Wind + Hourly[spring + 1].Wind) / 2,
            history.Training[spring / 24].Shares[0],
            1e-12
        );
        Assert.Equal(Hourly[autumn].Wind / 2, history.Unseen[(autumn / 24) - 100].Shares[0], 1e-12);
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData("#DIV/0!")]
    [InlineData("-9999")]
    public void AShortGapIsBridgedAndALongOneCostsItsDay(string blank)
    {
        var lines = Csv(Hourly).Split('\n');
        foreach (var hour in new[] { 8, 9, 31, 32, 33 })
        {
            lines[hour + 1] = $"{Hourly[hour].Time:s},{blank},0";
        }

        var history = Read(string.Join('\n', lines));

        Assert.Equal(double.Lerp(Hourly[7].Wind, Hourly[10].Wind, 1 / 3.0), history.Training[0].Shares[1], 1e-12);
        Assert.Equal(new DateOnly(2023, 1, 3), history.Training[1].Date);
        Assert.Contains("2 values were bridged, and 1 of 330 days", Assert.Single(history.Warnings));
    }

    [Fact]
    public void ALongGapWithinAStepCostsItsDay()
    {
        var rows = Hourly.Where((_, hour) => hour is not (8 or 9 or 32 or 33 or 34));

        var history = Read(Csv(rows), Small with { StepHours = 6, Steps = 2 });

        Assert.Equal([1, 3], history.Training.Take(2).Select(day => day.Date.Day));
        Assert.Contains("1 of 330 days were left out", Assert.Single(history.Warnings));
    }

    [Fact]
    public void AnOutageThatRunsPastTheLastMidnightIsNoGap() =>
        Assert.Empty(Read(Csv(Hourly), Small with { Start = "22:00" }).Warnings);

    [Fact]
    public void AMetersRunningTotalIsWarnedOf()
    {
        var total = 0.0;
        var rows = Hourly.ConvertAll(row => (row.Time, total += row.Wind));

        var history = Read(Csv(rows), Small with { History = Small.History with { ColumnRating = null } });

        Assert.Contains("running total", Assert.Single(history.Warnings));
    }

    [Fact]
    public void NoUnseenHourIsLearntFromWhenOutagesOverlap()
    {
        var history = Read(Csv(Hourly), Small with { Steps = 60 });

        Assert.Equal(3, history.Unseen[0].Date.DayNumber - history.Training[^1].Date.DayNumber);
    }

    [Theory]
    [InlineData(20, 100, "$.history.file: There is too little history: training needs 30 days")]
    [InlineData(140, 10, "$.history.trainingDays: There is too little history: training needs 30 days")]
    [InlineData(90, 100, "$.history.trainingDays: There is too little history: of its 90 days")]
    [InlineData(0, 100, "history.csv:1: There is too little history")]
    public void TooLittleHistoryIsRefused(int days, int trainingDays, string message) =>
        Assert.StartsWith(
            message,
            Refusal(Csv(Wind(days)), Small with { History = Small.History with { TrainingDays = trainingDays } })
        );

    [Fact]
    public void OtherFaultsAreNamed()
    {
        Assert.Contains("history.csv:1: The column 'wind' is missing", Refusal("timestamp,solar\n2023-01-01,0"));
        Assert.Contains(
            "history.csv:3: 'calm' in the column 'wind'",
            Refusal("timestamp,wind\n2023-01-01,0\n2023-01-02,calm")
        );
        Assert.Contains(
            "$.stepHours: The history has a row every 1 h",
            Refusal(Csv(Hourly), Small with { StepHours = 0.5 })
        );
        Assert.Contains(
            "$.timeZone: 'Berlin' is not a known",
            Refusal(Csv(Hourly), Small with { TimeZone = "Berlin" })
        );
        Assert.Contains("The column 'wind' has no values", Refusal("timestamp,wind\n2023-01-01,\n2023-01-02,"));
        Assert.Contains(
            "a column of its own",
            Refusal(Csv(Hourly.Concat(Hourly.Select(row => (row.Time, 1 - row.Wind)))))
        );
    }

    private static int Hour(string time) =>
        (int)(DateTime.Parse(time, CultureInfo.InvariantCulture) - FirstDay).TotalHours;

    private static OutputHistory Read(string csv, RestorationRequest? request = null) =>
        Problem(request ?? Small, Files(csv)).History;

    private static string Refusal(string csv, RestorationRequest? request = null) =>
        Assert.Throws<InputException>(() => Read(csv, request)).Message;

    private static void AssertClean(string csv, RestorationRequest? request = null)
    {
        var history = Read(csv, request);

        Assert.Equal(
            Hourly.Where(row => row.Time.Hour is >= 7 and < 11).Select(row => row.Wind),
            history.Training.Concat(history.Unseen).SelectMany(day => day.Shares).Select(share => Math.Round(share, 4))
        );
        Assert.Equal(100, history.Training.Count);
        Assert.Empty(history.Warnings);
    }
}
