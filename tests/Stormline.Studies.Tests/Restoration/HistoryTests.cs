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

    // In a row, {0} is the time, {1} the hour counted from 1, and {2} the day of the year.
    [Theory]
    [InlineData("Year,Month,Day,Period", "{0:yyyy,M,d},{1}", null)]
    [InlineData("Year,Month,Day,Period", "{0:yyyy,M,d},{1}", "period")]
    [InlineData("Year,Month,Day,Hour", "{0:yyyy,M,d},{1}", "Year")]
    [InlineData("year,month,day,hour", "{0:yyyy.0,M.0,d.0,H.0}", null)]
    [InlineData("Hour,Day,Month,Year", "{0:H,d,MMM,yy}", null)]
    [InlineData("YEAR,MO,DY,HR", "{0:yyyy,MM,dd,HH}", null)]
    [InlineData("Year,Month,Day,Hour,Minute", "{0:yyyy,M,d,H},30", null)]
    [InlineData("Year,Month,Day,Time", "{0:yyyy,MMMM,d,h:mm tt}", null)]
    [InlineData("Year,DOY,Hour (LST)", "{0:yyyy},{2},{0:HH}", null)]
    [InlineData("Date,Hour", "{0:yyyy-MM-dd,H}", null)]
    [InlineData("Date,Time", "{0:yyyy-MM-dd},{1}", null)]
    [InlineData("Day,Period", "{0:yyyyMMdd,H}", null)]
    [InlineData("Date,HE", "{0:M/d/yyyy},{1}", "Date")]
    [InlineData("Date,Hour Ending", "{0:M/d/yyyy},{1:00}:00", null)]
    [InlineData("Site,Settlement Date,Settlement Period", "a,{0:dd/MM/yyyy},{1}", null)]
    [InlineData("Site,Year,Month,Day,Hour", "26258,{0:yyyy,M,d,H}", null)]
    [InlineData("when,Year,Month,Day", "{0:s},{0:yyyy,M,d}", null)]
    [InlineData("Year,Month,Day,Hour,wind\n,,,h", "{0:yyyy,M,d,H}", null)]
    [InlineData("Period,Hour", "{0:s},{1}", null)]
    [InlineData("Year,Month,Day,Hour,timestamp", "1,1,1,1,{0:s}", null)]
    public void ATimeMayComeInParts(string header, string format, string? timeColumn) =>
        AssertClean(
            InParts(header, Hourly.Select(row => (Cells(format, row.Time, row.Time.Hour + 1), row.Wind))),
            Small with
            {
                History = Small.History with { TimeColumn = timeColumn },
            }
        );

    // In a row, {1} is the period of the day, {3} the hour and {4} the period within it, all from 1.
    [Theory]
    [InlineData(48, "Year,Month,Day,Period", "{0:yyyy,M,d},{1}", false)]
    [InlineData(288, "Year,Month,Day,Period", "{0:yyyy,M,d},{1}", true)]
    [InlineData(96, "Year,Month,Day,Hour,Minute", "{0:yyyy,M,d,H,m}", false)]
    [InlineData(96, "Date,Hour,Period", "{0:yyyy-MM-dd,H},{1}", false)]
    [InlineData(96, "Delivery Date,Delivery Hour,Delivery Interval", "{0:MM/dd/yyyy},{3},{4}", false)]
    public void PeriodsMayBeFinerThanAnHour(int perDay, string header, string format, bool timesEndIntervals)
    {
        var perHour = perDay / 24;
        var rows =
            from row in Hourly
            from part in Enumerable.Range(0, perHour)
            let time = row.Time.AddMinutes(part * 60 / perHour)
            select (Cells(format, time, (time.Hour * perHour) + part + 1, time.Hour + 1, part + 1), row.Wind);

        AssertClean(
            InParts(header, rows),
            Small with
            {
                History = Small.History with { TimesEndIntervals = timesEndIntervals },
            }
        );
    }

    [Fact]
    public void PeriodsCountOnThroughAChangeOfTheClocks()
    {
        var rows = Hourly
            .Where(row => !Berlin.IsInvalidTime(row.Time))
            .SelectMany(row => Enumerable.Repeat(row, Berlin.IsAmbiguousTime(row.Time) ? 2 : 1))
            .GroupBy(row => row.Time.Date)
            .SelectMany(day => day.Select((row, i) => (Cells("{0:yyyy-MM-dd},{1}", row.Time, i + 1), row.Wind)));

        AssertClean(InParts("Date,Period", rows));
    }

    [Fact]
    public void PeriodsThatDoNotFillADayNeedTheirNumber()
    {
        var daylight = Hourly.Where(row => row.Time.Hour is >= 6 and < 18);
        var csv = InParts(
            "Date,Period",
            daylight.Select(row => (Cells("{0:yyyy-MM-dd},{1}", row.Time, row.Time.Hour + 1), row.Wind))
        );

        Assert.Contains("counts to 18 on most days", Refusal(csv));
        AssertClean(csv, Small with { History = Small.History with { PeriodsPerDay = 24 } });
    }

    [Fact]
    public void ATypicalYearNeedsNoYear()
    {
        var rows = Hourly.Select(row => (Cells("{0:M,d,H}", row.Time, 0), row.Wind));

        var history = Read(InParts("Month,Day,Hour", rows));

        Assert.Equal(Hourly[31..35].Select(row => row.Wind), history.Training[1].Shares);
        Assert.Contains("no column of years", Assert.Single(history.Warnings));
    }

    [Theory]
    [InlineData("2023,2,30,1", "history.csv:2: '30' in the column 'Day' must be a whole number from 1 to 28.")]
    [InlineData("2023,13,1,1", "history.csv:2: '13' in the column 'Month' must be a whole number from 1 to 12.")]
    [InlineData("2023,1,1,31", "history.csv:2: 31 in the column 'Period' is not within a day of 24 periods.")]
    [InlineData("2023,1,1,", "history.csv:2: The column 'Period' is blank, and needs a value.")]
    public void AFaultyPartIsNamed(string cells, string message)
    {
        var rows = Hourly.Select(row => (Cells("{0:yyyy,M,d},{1}", row.Time, row.Time.Hour + 1), row.Wind));

        Assert.Equal(message, Refusal(InParts("Year,Month,Day,Period", rows.Prepend((cells, 0)))));
    }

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

    private static string Cells(string format, DateTime time, int period, int hour = 0, int part = 0) =>
        string.Format(CultureInfo.InvariantCulture, format, time, period, time.DayOfYear, hour, part);

    private static string InParts(string header, IEnumerable<(string Cells, double Wind)> rows) =>
        string.Join(
            '\n',
            rows.Select(row => FormattableString.Invariant($"{row.Cells},{row.Wind}")).Prepend($"{header},wind")
        );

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
