using Stormline.Inputs;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Tests;

/// <summary>The published profiles, and the field that a track's radii give.</summary>
public sealed class WindProfileTests
{
    private const string Hurdat = """
        AL012030, ONE, 3,
        20300901, 0000,  , HU, 25.0N, 90.0W, 100, 990, 200, 150, 90, 120, 90, 70, 40, 60, 45, 35, 0, 30, 15
        20300901, 0300, L, HU, 25.5N, 90.0W, 100, 990, -999, -999, -999, -999, -999, -999, -999, -999, -999
        20300901, 0600,  , HU, 26.0N, 90.0W, 100, 990, 200, 150, 90, 120, 90, 70, 40, 60, 45, 35, 0, 30, 15
        """;

    private const string Atcf = """
        AL, 01, 2030090100, , BEST, 0, 250N, 900W, 100, 990, HU, 34, NEQ, 200, 150, 90, 120, 0, 0, 15
        AL, 01, 2030090100, , BEST, 0, 250N, 900W, 100, 990, HU, 50, NEQ, 90, 70, 40, 60, 0, 0, 15
        AL, 01, 2030090100, , BEST, 0, 250N, 900W, 100, 990, HU, 64, NEQ, 45, 35, 0, 30, 0, 0, 15
        AL, 01, 2030090106, , BEST, 0, 260N, 900W, 100, 990, HU, 34, AAA, 80, 0, 0, 0
        """;

    [Theory]
    [InlineData(40.6655, 42.41)]
    [InlineData(299.45, 11.28)]
    public void Holland1980GivesItsPublishedWinds(double km, double expectedMs) =>
        Assert.Equal(expectedMs, new Holland(40.6655, 1.486076).GradientMs(km, 39.12, 3.54922e-5), 0.01);

    [Theory]
    [InlineData(75, 35)]
    [InlineData(220, 21.1815)]
    [InlineData(300, 17)]
    [InlineData(490, 12.1035)]
    public void Holland2010GivesItsPublishedWinds(double km, double expectedMs) =>
        Assert.Equal(expectedMs, 35 * new Holland(75, 1.75).Share(km, 300, 17.0 / 35), 1e-4);

    [Fact]
    public void WilloughbyGivesItsPublishedRadius() => Assert.Equal(44.5, Vortex.MaxWindRadiusKm(30, 25), 0.05);

    [Theory]
    [InlineData(25, 90 - 19.2, 5.6)]
    [InlineData(25, 180 - 19.2, 0)]
    [InlineData(25, 270 - 19.2, -5.6)]
    [InlineData(-25, 270 + 19.2, 5.6)]
    public void MotionAddsAsLinAndChavasFound(double latitude, double bearingDeg, double expectedMs) =>
        Assert.Equal(expectedMs, Vortex.MotionMs(10, 0, double.DegreesToRadians(bearingDeg), latitude), 1e-9);

    [Theory]
    [InlineData(45, 15, 100)]
    [InlineData(45, 45, 64)]
    [InlineData(45, 200, 34)]
    [InlineData(135, 70, 50)]
    [InlineData(-135, 40, 50)]
    [InlineData(-135, 90, 34)]
    [InlineData(-45, 30, 64)]
    public void TheWindMeetsEachRadiusAtEveryMoment(double bearingDeg, double nm, double expectedKt) =>
        Assert.All(Read(Hurdat).Eyes(), eye => Assert.Equal(expectedKt, WindKt(eye, bearingDeg, nm), 1e-6));

    [Fact]
    public void AQuadrantWithNoRadiusStaysBelowThatWind() =>
        Assert.InRange(Enumerable.Range(0, 300).Max(nm => WindKt(Read(Hurdat).Eyes().First(), -135, nm)), 50, 63);

    [Fact]
    public void ADeckGivesTheSameSizeAsHurdat()
    {
        Assert.Equal(Read(Hurdat).Fixes[0], Read(Atcf).Fixes[0]);
        Assert.Equal(new Reach(80, 80, 80, 80), Read(Atcf).Fixes[1].Radii.Of34Kt);
    }

    [Fact]
    public void ABadRadiusIsNamedWithItsLine() =>
        Assert.Equal(
            "storm.txt:2",
            Assert.Throws<InputException>(() => Read(Atcf.Replace(" 70,", " 7o,"))).Errors[0].Place
        );

    [Fact]
    public void WhateverTheRadiiTheWindIsFiniteAndKeepsToTheMaximum()
    {
        var random = new Random(1);
        double Nm() => random.Next(3) == 0 ? 0 : 5 * random.Next(60);
        Reach Any() => random.Next(4) == 0 ? default : new(Nm(), Nm(), Nm(), Nm());
        for (var trial = 0; trial < 1000; trial++)
        {
            var fix = new Fix(0, random.Next(-50, 50), 0, 2 * random.Next(80))
            {
                Radii = new(Any(), Any(), Any()),
                MaxWindRadiusKm = trial % 2 == 0 ? null : random.Next(5, 300),
            };
            var vortex = new Vortex(fix, random.Next(30), random.Next(7));

            Assert.All(Enumerable.Range(0, 80), step =>
                Assert.InRange(vortex.Kt(10 * step, random.Next(-3, 4)), 0, vortex.MaxKt + 1e-9)
            );
        }
    }

    [Fact]
    public void AWeakStormKeepsTheHoursAroundItsPeak()
    {
        static int Hours(double peakMs) =>
            new StormWind((look, _) => peakMs * (look / 4 is 3 or 4 ? 1 : 0.8), 40, new([]), new()).Hours;

        Assert.Equal((2, 0), (Hours(20), Hours(10)));
    }

    [Fact]
    public void ALineMeetsTheWindThatAFeederAtItsPlaceWould()
    {
        var replay = Forecast.Replay(Read(Hurdat), 25.5, -89.5);
        Offset[] lines = [new(40, 0), new(40.3, 0.4), new(-20, 30)];

        var wind = replay.Draw(default, new(), new WindCells(lines)).Wind;

        Assert.Same(wind.At(0), wind.At(1));
        Assert.All(lines.Index(), line =>
        {
            var (latitude, longitude) = replay.Centre.Moved(line.Item);
            var there = replay.At(latitude, longitude).Draw(default, new()).Wind;
            Assert.Equal(there.PeakGustMph, wind.At(line.Index).PeakGustMph, 0.5);
        });
    }

    [Fact]
    public void AStormReachesTheLinesInTurnOnOneClock()
    {
        // It heads east at 18 km an hour, and does not decay.
        var wind = new Hurricane(50, 5, 0, -120).WindAt(
            new Site(),
            new WindOptions { DecayPerHour = 0 },
            new WindCells([new(-18, 0), new(18, 0)]),
            inlandDeg: 90
        );

        Assert.Equal(wind.At(0).GustsMph.SkipLast(2), wind.At(1).GustsMph.Skip(2), (a, b) => Math.Abs(a - b) < 1);
        Assert.True(wind.Hours > 10);
    }

    [Theory]
    [InlineData(25.77, -80.19, 0.9)]
    [InlineData(27, -90, 0.9)]
    [InlineData(35, 137, 0.9)]
    [InlineData(36.07, -79.79, 0.72)]
    public void FarInlandATracksWindIsAlreadyThatOverLand(double latitude, double longitude, double share) =>
        Assert.Equal(share, Coast.ReportedShare(new Place(latitude, longitude)), 1e-9);

    private static StormTrack Read(string text) => TrackFile.Read(InputFile.FromText("storm.txt", text));

    private static double WindKt(Eye eye, double bearingDeg, double nm)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(bearingDeg));
        return eye.WindKt(new Offset(1.852 * nm * sin, 1.852 * nm * cos));
    }
}
