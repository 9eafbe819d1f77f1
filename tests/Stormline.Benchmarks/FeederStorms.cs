using System.Diagnostics;
using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Studies.Requests;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class FeederStorms : IBenchmark
{
    private const int Storms = 1000;

    public string Name => "feeder-storms";

    public string Summary =>
        $"Reading Greensboro uhs9, and sampling {Storms:N0} storms with their damage on all six pole types.";

    public Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Storms", "Seconds of CPU", "Peak memory, MB", "Lines down a storm, on class4");
        (string Name, string Site)[] climates =
        [
            ("Texas hurricanes", "{}"),
            ("Miami's own", """{ "latitude": 25.77, "longitude": -80.19 }"""),
        ];
        foreach (var (name, site) in climates)
        {
            var start = Environment.CpuUsage.TotalTime;
            var json = $$"""{ "kind": "design", "feeder": "Master.dss", "scenarios": { "site": {{site}} } }""";
            var source = DesignCase
                .Read(
                    RequestReader.Parse(InputFile.FromText("study.json", json)),
                    new DiskFiles(TestPaths.Shared("data/feeders/greensboro/uhs9_1247"))
                )
                .Storms;
            var down = Enumerable
                .Range(0, Storms)
                .Average(n => source.Draw(n).Failures.Count(failure => failure.PoleType == 0));
            using var process = Process.GetCurrentProcess();
            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            table.Add(name, $"{seconds:F1}", $"{process.PeakWorkingSet64 >> 20}", $"{down:F0}");
        }

        return Task.FromResult(table);
    }
}
