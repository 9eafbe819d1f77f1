using System.Text.Json;
using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Tests.Storms;

/// <summary>Where a feeder stands, and the storms and rate that it gets there.</summary>
public sealed class SiteTests
{
    private const string Miami = """ "site": { "latitude": 25.77, "longitude": -80.19 } """;

    private static readonly UploadedFiles Files = new([
        InputFile.FromText(
            "feeder.dss",
            """
            new circuit.long basekv=12.47 bus1=a
            new line.west bus1=a bus2=b length=10 units=km
            new line.east bus1=b bus2=c length=10 units=km
            new load.end bus1=c kv=12.47 kw=50
            """
        ),
        InputFile.FromText("degrees.csv", "bus,longitude,latitude\na,-90.1,26\nb,-90,26\nc,-89.9,26"),
        InputFile.FromText("drawing.csv", "a,100,500\nb,300,500\nc,500,500"),
        InputFile.FromText(
            "record.txt",
            """
            AL012001, NEAR, 2,
            20010901, 0000,  , HU, 24.0N, 90.5W, 100, 950
            20010902, 0000,  , HU, 30.0N, 90.5W, 100, 950
            AL012004, FAR, 2,
            20040901, 0000,  , HU, 24.0N, 70.0W, 100, 950
            20040902, 0000,  , HU, 30.0N, 70.0W, 100, 950
            """
        ),
    ]);

    [Theory]
    [InlineData("degrees.csv")]
    [InlineData("drawing.csv")]
    public void LinesStandAroundTheCentreAtTheirTrueDistances(string coordinates)
    {
        var lines = Design("", $""", "coordinates": "{coordinates}" """).ExposedLines;

        Assert.Equal([-5, 5], lines.Select(line => Math.Round(line.Offset.EastKm, 1)));
        Assert.Equal([0, 0], lines.Select(line => line.Offset.NorthKm));
    }

    [Theory]
    [InlineData("", 26, -90)]
    [InlineData(", " + Miami, 25.77, -80.19)]
    public void AFeederStandsWhereItIsUnlessTheSiteMovesIt(string site, double latitude, double longitude)
    {
        var json = $$"""
            { "kind": "preparedness", "feeder": "feeder.dss", "coordinates": "degrees.csv",
              "scenarios": { "forecast": "record.txt", "select": "near" {{site}} } }
            """;

        var read = PreparednessCase.Read(RequestReader.Parse(InputFile.FromText("study.json", json)), Files);

        Assert.Equal((latitude, longitude), (read.Forecast!.Centre.Latitude, read.Forecast.Centre.Longitude));
    }

    [Fact]
    public void WithNoSiteAndNoRateItStaysTwoWithAWarning()
    {
        var design = Design("");

        Assert.Equal(2, design.Request.StormsPerYear);
        Assert.Contains(design.Warnings, IsOfRate);
    }

    [Fact]
    public void ASiteGetsItsOwnRateAndItsRequestCanBeRunAgain()
    {
        var design = Design(Miami);
        var again = Read(JsonSerializer.Serialize(design.Request, StudyJson.Options));

        Assert.InRange(design.Request.StormsPerYear, 0.4, 0.8);
        Assert.DoesNotContain(design.Warnings, IsOfRate);
        Assert.Contains(Enumerable.Range(0, 20), n => design.Storms.Draw(n).Storm!.PeakGustMph < 50);
        Assert.Equal(design.Request.StormsPerYear, again.Request.StormsPerYear);
        Assert.Equal(design.Storms.Draw(3).Storm, again.Storms.Draw(3).Storm);
    }

    [Fact]
    public void AGivenRateCountsHurricanesWithin50Km()
    {
        var design = Design(Miami, """, "stormsPerYear": 0.1""");

        Assert.Equal(0.1, design.Request.StormsPerYear);
        Assert.All(Enumerable.Range(0, 30).Select(n => design.Storms.Draw(n).Storm!), storm =>
            Assert.True(storm.PeakGustMph > 65 && Math.Abs(storm.LandfallOffsetKm) < 52)
        );
    }

    [Fact]
    public void AClimatesOwnFiguresKeepTheirEffectAtTheSitesRateOfHurricanes()
    {
        var design = Design(Miami + """, "climate": { "medianDeficitHpa": 90, "deficitSigma": 0 }""");

        Assert.Equal(90, design.Storms.Draw(0).Storm!.DeficitHpa);
        Assert.InRange(design.Request.StormsPerYear, 0.05, 0.15);
    }

    [Fact]
    public void AFileGivesTheClimateWhereTheFeederStands()
    {
        var design = Design(""" "climate": { "file": "record.txt" } """, """, "coordinates": "degrees.csv" """);

        Assert.Equal(0.25, design.Request.StormsPerYear);
        Assert.Contains(design.Warnings, text => text.Contains("few storms", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(""" "climate": { "file": "record.txt" } """, "$.scenarios.site")]
    [InlineData(Miami + """, "climate": { "file": "record.txt" } """, "$.scenarios.climate.file")]
    [InlineData(Miami + """, "climate": { "file": "feeder.dss" } """, "feeder.dss:1")]
    public void AFileThatGivesNoClimateIsRefused(string scenarios, string place) =>
        Assert.Equal(place, Assert.Throws<InputException>(() => Design(scenarios)).Errors[0].Place);

    private static bool IsOfRate(string warning) => warning.Contains("stormsPerYear", StringComparison.Ordinal);

    private static DesignCase Design(string scenarios, string more = "") =>
        Read($$"""{ "kind": "design", "feeder": "feeder.dss", "scenarios": { {{scenarios}} } {{more}} }""");

    private static DesignCase Read(string json) =>
        DesignCase.Read(RequestReader.Parse(InputFile.FromText("study.json", json)), Files);
}
