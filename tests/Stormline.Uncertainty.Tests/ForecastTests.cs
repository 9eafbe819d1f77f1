using Stormline.Inputs;
using Stormline.Testing;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Tests;

public sealed class ForecastTests
{
    private const string Atcf = """
        AL, 01, 2030090112,   , OFCL,   0, 250N,  950W,  80,  970,   ,  34, NEQ
        AL, 01, 2030090112,   , OFCL,   0, 250N,  950W,  80,  970,   ,  50, NEQ
        AL, 01, 2030090112,   , OFCL,  24, 275N,  965W, 100,    0,   ,  34, NEQ
        AL, 01, 2030090112,   , OFCL,  48, 300N,  980W,  40,    0,   ,  34, NEQ
        """;

    private const string Hurdat = """
        AL012030,   ONE,  2,
        20300901, 0600,  , HU, 25.0N,  95.0W,  80,  970
        20300902, 0330, L, HU, 27.5N,  96.5W, 100, -999
        """;

    private static StormTrack Read(string text, string? wanted = null) =>
        TrackFile.Read(InputFile.FromText("storm.txt", text), wanted);

    [Fact]
    public void AnAtcfForecastHasOneFixForEachLead()
    {
        var track = Read(Atcf);

        Assert.Equal(
            [new Fix(0, 25, -95, 80, 970), new Fix(24, 27.5, -96.5, 100), new Fix(48, 30, -98, 40)],
            track.Fixes
        );
        Assert.Equal((new DateTimeOffset(2030, 9, 1, 12, 0, 0, TimeSpan.Zero), true), (track.Start, track.IsForecast));
    }

    [Fact]
    public void ADeckGivesItsLatestOfficialForecast()
    {
        var earlier = Atcf.Replace("090112", "090106", StringComparison.Ordinal)
            .Replace("100,", "55,", StringComparison.Ordinal);
        var deck =
            $"{earlier}\n{Atcf}\n"
            + Atcf.Replace("OFCL", "HWRF", StringComparison.Ordinal).Replace("100,", "120,", StringComparison.Ordinal);

        Assert.Equal(Read(Atcf).Fixes, Read(deck).Fixes);
        Assert.Equal(120, Read(deck, "hwrf").Fixes[1].WindKt);
    }

    [Fact]
    public void AHurdatFileOfSeveralStormsNeedsOneNamed()
    {
        var both =
            Hurdat
            + "\n"
            + Hurdat
                .Replace("AL012030,   ONE", "AL022030, TWO", StringComparison.Ordinal)
                .Replace("100,", "60,", StringComparison.Ordinal);

        Assert.Equal([new Fix(0, 25, -95, 80, 970), new Fix(21.5, 27.5, -96.5, 60)], Read(both, "two").Fixes);
        Assert.Contains(
            "AL012030, AL022030",
            Assert.Throws<InputException>(() => Read(both)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(",", ";")]
    [InlineData(",", "\t")]
    [InlineData("\n", "\r\n\r\n")]
    [InlineData(" 0600", "600")]
    [InlineData("W", "w")]
    public void RespellingChangesNothing(string from, string to) =>
        Assert.All([Atcf, Hurdat], text =>
            Assert.Equal(
                Read(text).Fixes,
                Read("Advisory 20\n" + text.Replace(from, to, StringComparison.Ordinal)).Fixes
            )
        );

    [Theory]
    [InlineData("275N", "275", "storm.txt:3", "latitude")]
    [InlineData(" 40,", " 4o,", "storm.txt:4", "wind")]
    [InlineData("970", "97", "storm.txt:1", "pressure")]
    [InlineData("090112", "093112", "storm.txt:1", "time")]
    public void AFaultIsNamedWithItsLine(string from, string to, string place, string what)
    {
        var error = Assert.Throws<InputException>(() => Read(Atcf.Replace(from, to, StringComparison.Ordinal))).Errors[
            0
        ];

        Assert.Equal(place, error.Place);
        Assert.Contains(what, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ADamagedFileIsRefusedOrGivesAFiniteWind()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 400; trial++)
        {
            var text = trial % 2 == 0 ? Atcf : Hurdat;
            var at = random.Next(text.Length - 3);
            text = text.Remove(at, random.Next(4)).Insert(at, "09,-.\nN\"e"[random.Next(9)].ToString());

            var fault = Record.Exception(() =>
                Assert.True(
                    double.IsFinite(
                        new Forecast(Read(text), new(), 24, 28, -97).Draw(new(1, 0, trial), new()).Wind.PeakGustMph
                    )
                )
            );

            Assert.True(fault is null or InputException, $"{text}\n{fault}");
        }
    }

    [Fact]
    public void AStormsDeficitIsTheOneThatGivesItsWind()
    {
        var deficitHpa = StormTrack.DeficitHpa(new Fix(0, 28, -97, WindKt: 105), speedMs: 5);

        Assert.Equal(105 / 0.9 * SpeedUnits.MsPerKnot, new WindField(deficitHpa, 5, 28).PeakGradientMs, 1e-4);
    }

    [Fact]
    public void MeanErrorsGrowWithLeadAsStated()
    {
        var forecast = new Forecast(Read(Atcf), new(), 0, 28, -97);

        var atADay = Enumerable
            .Range(0, 1500)
            .Select(number => forecast.Draw(new(1, 0, number), new()).Path.Single(fix => fix.Hour == 24))
            .ToList();

        var missesKm = atADay
            .Select(fix => fix.Place().WayTo(new Place(27.5, -96.5)).DistanceKm());
        Assert.Equal(1.5 * 24, missesKm.Average() / 1.852, 1.5);
        Assert.Equal(5 + (0.1 * 24), atADay.Average(fix => Math.Abs(fix.WindKt - 100)), 0.45);
    }

    [Fact]
    public void TheRightOfTheTrackGetsTheStrongerWind()
    {
        PossibleStorm At(double longitude) =>
            Forecast.Replay(Read(Atcf), 27.5, longitude).Draw(new(1, 0, 0), new());

        var (left, right) = (At(-97), At(-96));

        Assert.True(right.Wind.PeakGustMph > left.Wind.PeakGustMph);
        Assert.True(left.MissKm > 0 && right.MissKm < 0);
    }

    [Theory]
    [InlineData("atcf/20.al092017.fst", "HARVEY", 105)]
    [InlineData("atcf/bal092008.dat", "IKE", 125)]
    [InlineData("hurdat2/AL092017_HARVEY_74.txt", "HARVEY", 115)]
    [InlineData("hurdat2/AL112017_IRMA_66.txt", "IRMA", 155)]
    [InlineData("hurdat2/AL182012_SANDY_45.txt", "SANDY", 100)]
    public void PublicFilesGiveTheirPublishedPeaks(string path, string name, double peakKt)
    {
        var track = Read(File.ReadAllText(TestPaths.Shared($"data/storms/{path}")));

        Assert.Equal((name, peakKt), (track.Name, track.Fixes.Max(fix => fix.WindKt)));
    }
}
