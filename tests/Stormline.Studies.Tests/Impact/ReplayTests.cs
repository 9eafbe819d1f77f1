using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Studies.Impact;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;
using static System.FormattableString;
using static Stormline.Studies.Tests.Impact.ImpactRuns;

namespace Stormline.Studies.Tests.Impact;

public sealed class ReplayTests
{
    [Fact]
    public void PlacesKeepTheirOrderAndZerosAreValid()
    {
        const string Rows = """
            al032030,Far,28.5,-75,0,0,
            AL032030,Near,28.5,-89.7,5000,4000,30
            Storm1,Weak,28.5,-88.6,5000,0,0
            """;

        var places = Replayed(Rows).Places!;

        Assert.Equal(["Far", "Near", "Weak"], places.Select(place => place.Place));
        Assert.Equal((new(0, 0, 0), new Spread(0, 0, 0)), (places[0].PeakOutShare, places[0].HoursToTenth));
        Assert.InRange(places[2].PeakOutShare!.Mean, 0.01, places[1].PeakOutShare!.Mean - 0.01);
    }

    [Fact]
    public void APlaceOfOneFeederMeetsWhatThatStormDoesThereWithNoForecastError()
    {
        const string Storm = """
            "scenarios": { "forecast": "tracks.txt", "select": "AL012030", "count": 400,
              "site": { "latitude": 28.5, "longitude": -88.6 },
              "errors": { "trackNmPerHour": 0, "windKt": 0, "windKtPerHour": 0 } }
            """;
        var table = ("observed.csv", Columns + "AL012030,Here,28.5,-88.6,1,0,");

        var (alone, replayed) = (Run(Storm), Run(Replay.Replace("15", "400"), table).Places![0]);

        Assert.InRange(alone.PeakOutShare.Mean, 0.1, 0.9);
        Assert.Equal(alone.PeakOutShare.Mean, replayed.PeakOutShare!.Mean, 0.06);
    }

    [Theory]
    [InlineData("AL092030,A,28,-90,10,1,", "observed.csv:2: 'AL092030' names no one storm")]
    [InlineData("AL012030,A,128,-90,10,1,", "observed.csv:2: The column 'latitude' must be from -90 to 90")]
    [InlineData("AL012030,A,28,-90,10,1,\nAL012030,A,28,-90,10,-1,", "observed.csv:3: The column 'peak_out' must be")]
    [InlineData("AL012030,A,28,-90,,1,", "observed.csv:2: The column 'customers' is blank")]
    [InlineData("", "observed.csv:1: Expected 1 to 20,000 rows")]
    public void ABadRowIsNamed(string rows, string error) =>
        Assert.Contains(error, Assert.Throws<InputException>(() => Replayed(rows)).Message);

    [Theory]
    [InlineData(""" "calibrate": true """, "$.calibrate: There is nothing to fit to")]
    [InlineData(""" "observed": "observed.csv" """, "$.scenarios: The storms of observed are looked up in forecast")]
    [InlineData(""" "crews": { "own": 0 } """, "$.crews.own: With no crews")]
    public void ARequestThatCannotBeAnsweredIsRefused(string fields, string error) =>
        Assert.Contains(error, Assert.Throws<InputException>(() => Load(fields)).Message);

    [Fact]
    public void CalibrationFindsTheValuesThatMadeARecordAndOtherStudiesTakeThem()
    {
        var sites = (
            from storm in Enumerable.Range(1, 2)
            from east in Enumerable.Range(0, 6)
            select Invariant($"AL0{storm}2030,P{east},28.5,{-89.7 + (0.3 * east)},3000")
        ).ToList();
        var truth = Run(
            Replay.Replace(": 1 }", ": 0.3 }") + """, "poles": { "treeFalls": { "medianMph": 180 } }""",
            ("observed.csv", Columns + string.Join('\n', sites.Select(site => $"{site},0,")))
        );
        var rows = sites.Zip(
            truth.Places!,
            (site, place) => Invariant($"{site},{3000 * place.PeakOutShare!.Mean:0},{place.HoursToTenth!.Mean:0.0}")
        );

        var output = StudyDriver.Run(
            Load(Replay + """, "poles": null, "calibrate": true""", ("observed.csv", Columns + string.Join('\n', rows)))
        );

        var fit = ((ImpactResult)output.Result).Calibration!;
        Assert.InRange(fit.Fitted.MedianMph, 168, 192);
        Assert.InRange(fit.Fitted.PerThousandCustomers, 0.2, 0.45);
        Assert.Equal(["AL012030", "AL022030"], fit.Without.Keys);
        Assert.InRange(fit.LeftOut!.MeanAbsoluteError, 0, fit.Before!.MeanAbsoluteError / 2);
        var fields = JsonNode.Parse(output.Files.Single().Text)!.AsObject();
        (fields["kind"], fields["feeder"]) = ("any", "feeder.dss");
        Assert.Equal(fit.Fitted.MedianMph, RequestReader.Read<DesignRequest>(fields).Poles.TreeFalls.MedianMph);
        Assert.Equal(
            fit.Fitted.PerThousandCustomers,
            RequestReader.Read<PreparednessRequest>(fields).Crews.PerThousandCustomers
        );
    }

    [Fact]
    public void TheDefaultsMatchThePublicRecord()
    {
        var request = new
        {
            kind = "impact",
            feeder = "feeders/greensboro/uhs13_1247/Master.dss",
            observed = "outages/observed.csv",
            scenarios = new { forecast = "storms/hurdat2/atlantic-1851-2024.txt" },
        };
        var json = JsonSerializer.SerializeToNode(request)!.AsObject();
        var study = ImpactStudy.Load(json, new DiskFiles(TestPaths.Shared("data")));

        var result = (ImpactResult)StudyDriver.Run(study).Result;

        var agreement = result.Agreement!;
        Assert.Equal(143, agreement.Places);
        Assert.InRange(agreement.MeanAbsoluteError, 0, 0.18);
        Assert.InRange(agreement.BandCoverage, 0.7, 0.9);
        Assert.InRange(agreement.PredictedOut / agreement.ObservedOut, 0.7, 1.3);
        Assert.InRange(agreement.PredictedHoursToTenth!.Value / agreement.ObservedHoursToTenth!.Value, 1 / 1.5, 1.5);
        Assert.InRange(result.SpansDown.Mean / result.PolesDown.Mean, 1.2, 5);
    }

    private static ImpactResult Replayed(string rows) => Run(Replay, ("observed.csv", Columns + rows));
}
