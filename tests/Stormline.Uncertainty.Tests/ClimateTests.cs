using MathNet.Numerics.Statistics;
using Stormline.Inputs;
using Stormline.Uncertainty.Climates;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Tests;

public sealed class ClimateTests
{
    private static readonly Place Site = new(28, -90);
    private static readonly SiteClimate Stormy = new(0.5, 70, 25, 5, 0.3, 0.9, 0);

    [Fact]
    public void AClimateCountsTheStormsThatPassedNearInTheYearsOfTheFile()
    {
        const string Record = """
            AL012001, NEAR, 2,
            20010901, 0000,  , HU, 25.0N, 89.5W, 120, 950
            20010902, 0000,  , HU, 31.0N, 89.5W,  80, 950
            AL012003, WEAK, 2,
            20030901, 0000,  , TS, 25.0N, 91.0W,  40, 999
            20030902, 0000,  , TS, 31.0N, 91.0W,  40, 999
            AL012005, DEPRESSION, 2,
            20050901, 0000,  , TD, 25.0N, 90.0W,  30, 999
            20050902, 0000,  , TD, 31.0N, 90.0W,  30, 999
            AL012007, ONCE, 1,
            20070901, 0000,  , TS, 25.0N, 90.0W,  40, 999
            AL012010, FAR, 2,
            20100901, 0000,  , HU, 25.0N, 92.0W, 120, 950
            20100902, 0000,  , HU, 31.0N, 92.0W, 120, 950
            """;

        var climate = SiteClimate.Fit(TrackFile.ReadAll(InputFile.FromText("record.txt", Record)), Site);

        Assert.Equal(0.2, climate.StormsPerYear);
        Assert.Equal(70, climate.MeanKt, 0.01);
        Assert.Equal(30, climate.SpreadKt, 0.01);
        Assert.Equal(6 * 111.195 / 24 / 3.6, climate.MedianSpeedMs, 0.01);
        Assert.Equal((0, 1), (climate.East, climate.North));
    }

    [Fact]
    public void DrawnStormsHaveTheClimatesMomentsAndItsShareOfHurricanes()
    {
        var random = new Random(1);
        var storms = Enumerable.Range(0, 20_000).Select(_ => Stormy.DrawStorm(random)).ToList();
        var hurricanes = Enumerable.Range(0, 20_000).Select(_ => Stormy.DrawHurricane(random, 50)).ToList();
        var strong = storms.FindAll(storm => storm.WindKt >= 64);
        var struck = strong.Count(storm => Math.Abs(storm.MissKm) < 50);

        Assert.Equal(70, storms.Average(storm => storm.WindKt), 0.7);
        Assert.Equal(25, storms.Select(storm => storm.WindKt).StandardDeviation(), 1.0);
        Assert.Equal(0.9, storms.Average(storm => Math.Sin(storm.HeadingRad)), 0.01);
        Assert.Equal(0.5 * struck / 20_000, Stormy.HurricanesPerYear(50), 0.004);
        Assert.Equal(strong.Average(storm => storm.WindKt), hurricanes.Average(storm => storm.WindKt), 0.7);
        Assert.All(hurricanes, storm => Assert.True(storm.WindKt >= 64 && Math.Abs(storm.MissKm) <= 50));
    }

    [Fact]
    public void ADrawnTrackPassesTheSiteAsDrawn()
    {
        var passage = Passage.Of(new Passage(90, 6, 1, -70).TrackPast(Site, new()), Site);

        Assert.Equal(90, passage.WindKt, 0.5);
        Assert.Equal(6, passage.SpeedMs, 0.1);
        Assert.Equal(1, passage.HeadingRad, 0.02);
        Assert.Equal(-70, passage.MissKm, 0.5);
    }

    [Fact]
    public void TheTableAgreesWithTheRecordBetweenItsRows()
    {
        var record = TrackFile.ReadAll(Atlantic.Record());
        Place[] sites = [new(29.8, -95.4), new(24.6, -81.8), new(34.2, -77.9), new(36.1, -79.8), new(41.3, -70.1)];

        Assert.All(sites, site =>
        {
            var (fitted, table) = (SiteClimate.Fit(record, site), ClimateTable.At(site)!);
            Assert.InRange(table.StormsPerYear / fitted.StormsPerYear, 0.8, 1.25);
            Assert.Equal(fitted.MeanKt, table.MeanKt, 4.0);
        });
    }

    [Fact]
    public void TheTableIsCalmFarInlandAndEndsAtSea()
    {
        Assert.Equal(0, ClimateTable.At(new Place(44, -102))!.StormsPerYear);
        Assert.Null(ClimateTable.At(new Place(18.4, -66.1)));
        Assert.Null(ClimateTable.At(new Place(30, 90)));
    }
}
