using System.Diagnostics;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class FeederReading : IBenchmark
{
    private const int Runs = 5;

    public string Name => "feeders";

    public string Summary =>
        $"Reading and solving public feeders from a cold start: the median of {Runs} whole processes.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Feeder", "`feeder`, seconds", "`powerflow`, seconds");
        foreach (var master in new[] { "ieee123/IEEE123Master.dss", "ieee342/Master.dss", "ieee8500/Master.dss" })
        {
            var path = TestPaths.Shared($"data/feeders/{master}");
            table.Add(
                master,
                $"{await SecondsAsync("feeder", path):F2}",
                $"{await SecondsAsync("powerflow", path):F2}"
            );
        }

        return table;
    }

    private static async Task<double> SecondsAsync(string command, string path)
    {
        var seconds = new List<double>();
        while (seconds.Count < Runs)
        {
            var clock = Stopwatch.StartNew();
            var run = await Tool.RunAsync(command, path);
            seconds.Add(
                run.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(run.Errors)
            );
        }

        return seconds.Order().ElementAt(Runs / 2);
    }
}
