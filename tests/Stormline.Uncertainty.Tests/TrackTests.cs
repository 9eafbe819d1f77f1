using System.IO.Compression;
using System.Text;
using Stormline.Inputs;
using Stormline.Testing;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Tests;

/// <summary>Tracks as archives hold them, and the wind that they give.</summary>
public sealed class TrackTests
{
    private const string Deck = """
        AL, 31, 2031090100, 03, OFCL,   0, 250N,  903W,  60,  990, HU,  34, NEQ, 90, 90, 60, 60,
        AL, 31, 2031090100, 03, OFCL,  12, 270N,  903W,  95,    0, HU,  34, NEQ, 90, 90, 60, 60,
        AL, 31, 2031090100, 03, OFCL,  24, 290N,  903W, 125,    0, HU,  34, NEQ, 90, 90, 60, 60,
        AL, 31, 2031090100, 03, OFCL,  36, 310N,  903W,  70,    0, HU,  34, NEQ, 90, 90, 60, 60,
        """;

    private const string Hurdat = """
        AL312031, UNNAMED, 3,
        20310901, 1200,  , HU, 27.0N,  90.3W, 110,  950
        20310902, 0030, L, HU, 29.1N,  90.3W, 115,  945
        20310902, 1200,  , TS, 31.0N,  90.3W,  50,  985
        """;

    private static readonly int[] Sides = [-1, 1];

    [Theory]
    [InlineData("0")]
    [InlineData("990")]
    [InlineData("900")]
    public void TheTracksWindDecidesWhateverItsPressure(string pressure)
    {
        var track = Read(Changed("   0, HU", $"{pressure}, HU"));

        // 125 kt / 0.9 x 0.72 x 1.49, as the feeder lies at the radius of maximum wind, 25 km.
        Assert.Equal(171.5, PeakGustMph(track, 29, -90.04), 2.5);
    }

    [Theory]
    [InlineData("atcf/20.al092017.fst")]
    [InlineData("atcf/bal092008.dat")]
    [InlineData("hurdat2/AL092017_HARVEY_74.txt")]
    [InlineData("hurdat2/AL112017_IRMA_66.txt")]
    [InlineData("hurdat2/AL182012_SANDY_45.txt")]
    public void TheStrongestWindAcrossARealStormIsItsTracks(string path)
    {
        var track = Read(File.ReadAllText(TestPaths.Shared($"data/storms/{path}")));

        Assert.All(track.Eyes().Where(eye => eye.Share == 0), eye =>
        {
            var across = from km in Enumerable.Range(1, 3000)
                         from east in Sides
                         from north in Sides
                         select eye.WindKt(new Offset(east * km / 10.0, north * km / 10.0));
            Assert.Equal(eye.Fix.WindKt, across.Max(), 0.1);
        });
    }

    [Theory]
    [InlineData("  0N,    0W,   0")]
    [InlineData("   0,     0,   0")]
    [InlineData("    ,      ,    ")]
    public void ALineWithNoPositionIsSkipped(string position)
    {
        var track = Read(Changed("290N,  903W, 125", position));

        Assert.Equal([0, 12, 36], track.Fixes.Select(fix => fix.Hour));
        Assert.Equal("storm.dat:3: This line has no position, and is skipped.", Assert.Single(track.Warnings));
    }

    [Theory]
    [InlineData(" 95,", "  0,", 1, 92.5)]
    [InlineData(" 95,", "-99,", 1, 92.5)]
    [InlineData(" 95,", "   ,", 1, 92.5)]
    [InlineData(" 70,    0", "-99, -999", 3, 125)]
    [InlineData(",  70,    0, HU,  34, NEQ, 90, 90, 60, 60,", "", 3, 125)]
    public void AMissingWindComesFromTheLinesBesideIt(string from, string to, int index, double windKt)
    {
        var track = Read(Changed(from, to));

        Assert.Equal(windKt, track.Fixes[index].WindKt);
        Assert.StartsWith($"storm.dat:{index + 1}: ", Assert.Single(track.Warnings), StringComparison.Ordinal);
    }

    // Holland's cyclostrophic peak for 53 hPa and B = 1.37, times 0.9, is 84 kt. The earth's turning takes a little.
    [Fact]
    public void AMissingWindComesFromItsPressure() =>
        Assert.InRange(Read(Changed(" 95,    0", "-99,  960")).Fixes[1].WindKt, 80, 84.5);

    [Fact]
    public void AStormMayEndOnNoWind()
    {
        var track = Read(Changed(" 70,", "  0,"));

        Assert.Equal((0, 0), (track.Fixes[^1].WindKt, track.Warnings.Count));
    }

    [Fact]
    public void ALeapIsWarnedOf() =>
        Assert.StartsWith(
            "storm.dat:4: This position is further",
            Assert.Single(Read(Changed("310N,  903W", "310N,  903E")).Warnings),
            StringComparison.Ordinal
        );

    [Fact]
    public void ASpreadsheetsErrorIsNoComment() =>
        Assert.Equal(
            "storm.dat:2",
            Assert.Throws<InputException>(() => Read(Hurdat.Replace("20310901", "#VALUE!"))).Errors[0].Place
        );

    [Fact]
    public void WholeNumbersMayHaveAPoint() =>
        Assert.Equal(Read(Hurdat).Fixes, Read(Hurdat.Replace("0901,", "0901.0,")).Fixes);

    [Fact]
    public void AStormWithFewerLinesThanItsHeaderSaysIsWarnedOf() =>
        Assert.Contains("cut short", Assert.Single(Read(Hurdat.Replace(" 3,", " 9,")).Warnings));

    [Fact]
    public void AGzippedDeckIsReadUnlessItIsCutShort()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.ASCII.GetBytes(Deck));
        }

        var bytes = packed.ToArray();

        Assert.Equal(Read(Deck).Fixes, TrackFile.Read(new InputFile("storm.dat.gz", bytes)).Fixes);
        Assert.All(Enumerable.Range(2, bytes.Length - 2), length =>
            Assert.Throws<InputException>(() => TrackFile.Read(new InputFile("cut.gz", bytes.AsMemory(0, length))))
        );
    }

    [Fact]
    public void EveryStormOfTheAtlanticRecordIsRead()
    {
        var storms = File.ReadAllText(TestPaths.Shared("data/storms/hurdat2/atlantic-1851-2024.txt")).Split("\nAL");
        var withTwoFixes = storms.Where(storm => storm.Trim().Count(letter => letter == '\n') > 1);

        Assert.All(withTwoFixes, storm =>
        {
            var track = Read(storm.StartsWith("AL", StringComparison.Ordinal) ? storm : $"AL{storm}");
            Assert.All(track.Fixes, fix => Assert.InRange(fix.WindKt, 0, 165));
            Assert.DoesNotContain(track.Warnings, text => text.Contains("position", StringComparison.Ordinal));
        });
    }

    private static string Changed(string from, string to) => Deck.Replace(from, to, StringComparison.Ordinal);

    private static StormTrack Read(string text) => TrackFile.Read(InputFile.FromText("storm.dat", text));

    private static double PeakGustMph(StormTrack track, double latitude, double longitude) =>
        Forecast.Replay(track, latitude, longitude).Draw(new(1, 0, 0), new()).Wind.PeakGustMph;
}
