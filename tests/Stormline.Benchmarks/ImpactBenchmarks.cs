using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies;
using Stormline.Studies.Impact;
using Stormline.Studies.Impact.Records;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class ImpactScale : IBenchmark
{
    public string Name => "impact";

    public string Summary => "1,000 storms on Greensboro uhs9, as a whole `stormline run`.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Storms", "Seconds", "CPU seconds", "Peak MB", "Peak share out", "Spans down");
        var site = new { latitude = 26.6, longitude = -81.9 };
        (string, object)[] sources =
        [
            ("The default climate", new { count = 1000 }),
            ("Ian at Fort Myers", new { count = 1000, forecast = ImpactRun.Tracks, select = "AL092022", site }),
        ];
        foreach (var (name, scenarios) in sources)
        {
            var run = await ImpactRun.OfAsync("uhs9", new { scenarios });
            table.Add(
                name,
                $"{run.Seconds:F0}",
                $"{run.CpuSeconds:F0}",
                $"{run.PeakBytes / 1e6:F0}",
                $"{run.Result.PeakOutShare.Mean:0%}",
                $"{run.Result.SpansDown.Mean:F0}"
            );
        }

        return table;
    }
}

internal sealed class StormFit : IBenchmark
{
    public string Name => "storm-fit";

    public string Summary => "Fits the defaults of trees and crews to the public record, on Greensboro uhs13.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            ["Storm left out", "Median, mph", "Severity's spread", "Crews for 1,000", .. ImpactRun.Headings]
        );
        var result = await ImpactRun.ReplayAsync("uhs13", ImpactRun.Record, calibrate: true);
        var (fit, leftOut) = (result.Calibration!, result.Calibration!.LeftOut!);
        table.Add(["None", .. Cells(fit.Fitted), .. ImpactRun.Cells(result.Agreement!)]);
        foreach (var storm in leftOut.Storms)
        {
            table.Add([storm.Storm!, .. Cells(fit.Without[storm.Storm!]), .. ImpactRun.Cells(storm)]);
        }

        table.Add(["Each in turn", "", "", "", .. ImpactRun.Cells(leftOut)]);
        return table;

        static string[] Cells(FittedValues values) =>
            [$"{values.MedianMph}", $"{values.SeveritySpread}", $"{values.PerThousandCustomers}"];
    }
}

internal sealed class StormCheck : IBenchmark
{
    public string Name => "storm-check";

    public string Summary => "The defaults against the public record, on each Greensboro substation.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(["Feeder", .. ImpactRun.Headings, "Spans for each pole"]);
        foreach (var feeder in new[] { "uhs3", "uhs4", "uhs8", "uhs9", "uhs13", "uhs15" })
        {
            var result = await ImpactRun.ReplayAsync(feeder, ImpactRun.Record);
            var spansPerPole = result.SpansDown.Mean / result.PolesDown.Mean;
            table.Add([feeder, .. ImpactRun.Cells(result.Agreement!), $"{spansPerPole:F1}"]);
        }

        return table;
    }
}

internal sealed class StormTotals : IBenchmark
{
    public string Name => "storm-totals";

    public string Summary => "The defaults on storms of utility-damage.csv, over the counties of each utility's state.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Storm", "Counties", "Peak share out", "Spans for each pole");
        var counties = Table.Read(new DiskFiles(TestPaths.Shared("data/outages")).Open("counties.csv", ""), ["state"]);
        (string Name, string Id, string State)[] storms =
        [
            ("Matthew", "AL142016", "Georgia"),
            ("Irma", "AL112017", "Georgia"),
            ("Michael", "AL142018", "Georgia"),
            ("Zeta", "AL282020", "Georgia"),
            ("Helene", "AL092024", "Georgia"),
            ("Ida", "AL092021", "Louisiana"),
        ];
        foreach (var (name, id, state) in storms)
        {
            string[] columns = ["county", "latitude", "longitude", "customers"];
            var rows = counties
                .Rows.Where(row => row.Text("state") == state)
                .Select(row => (object[])[id, 0, .. columns.Select(row.Text)]);
            using var disk = new Scratch();
            var text = CsvText.Write(["storm", "peak_out", "place", .. columns[1..]], rows);
            var result = await ImpactRun.ReplayAsync("uhs13", disk.Write("counties.csv", text));
            var spansPerPole = result.SpansDown.Mean / result.PolesDown.Mean;
            table.Add(name, state, $"{result.PeakOutShare.Mean:0%}", $"{spansPerPole:F1}");
        }

        return table;
    }
}

/// <summary>An impact study on a Greensboro substation, in a process of its own.</summary>
internal sealed record ImpactRun(ImpactResult Result, double Seconds, double CpuSeconds, long PeakBytes)
{
    public static string[] Headings => ["Error", "In the band", "Customers out, of the record's", "Hours (record)"];

    public static string Tracks => TestPaths.Shared("data/storms/hurdat2/atlantic-1851-2024.txt");

    public static string Record => TestPaths.Shared("data/outages/observed.csv");

    public static string[] Cells(Agreement agreement) =>
        [
            $"{agreement.MeanAbsoluteError:F2}",
            $"{agreement.BandCoverage:0%}",
            $"{agreement.PredictedOut / agreement.ObservedOut:0%}",
            agreement.ObservedHoursToTenth is { } hours ? $"{agreement.PredictedHoursToTenth:F0} ({hours:F0})" : "",
        ];

    public static async Task<ImpactResult> ReplayAsync(string substation, string observed, bool calibrate = false) =>
        (await OfAsync(substation, new { observed, calibrate, scenarios = new { forecast = Tracks } })).Result;

    public static async Task<ImpactRun> OfAsync(string substation, object fields)
    {
        var request = JsonSerializer.SerializeToNode(fields)!;
        request["kind"] = "impact";
        request["feeder"] = TestPaths.Shared($"data/feeders/greensboro/{substation}_1247/Master.dss");
        using var disk = new Scratch();
        var (clock, cpuSeconds, peakBytes) = (Stopwatch.StartNew(), 0.0, 0L);
        using var tool = new Tool(
            ["run", disk.Write("study.json", $"{request}"), "--out", disk["out"], "--data-dir", disk["data"]]
        );
        try
        {
            // An ended process no longer tells what it used.
            while (!tool.Process.HasExited)
            {
                tool.Process.Refresh();
                cpuSeconds = tool.Process.TotalProcessorTime.TotalSeconds;
                peakBytes = Math.Max(peakBytes, tool.Process.PeakWorkingSet64);
                await Task.Delay(100);
            }
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            // It ended between two looks.
        }

        var run = await tool.EndAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        var json = run.ExitCode == 0
            ? JsonNode.Parse(await File.ReadAllTextAsync(disk["out/result.json"]))
            : throw new InvalidOperationException(run.Errors);
        return new ImpactRun(json.Deserialize<ImpactResult>(StudyJson.Options)!, seconds, cpuSeconds, peakBytes);
    }
}
