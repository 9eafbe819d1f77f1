using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class Siplib : IBenchmark
{
    private static readonly (string Name, double Optimum)[] Published =
    [
        ("sslp_5_25_50", -121.60),
        ("sslp_5_25_100", -127.37),
        ("sslp_15_45_5", -262.40),
        ("sslp_15_45_10", -260.50),
    ];

    public string Name => "siplib";

    public string Summary => "SIPLIB's server location instances, to 0.01%, on one worker with two slots.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Instance",
            "Published",
            "Method",
            "Objective",
            "Seconds to find it",
            "Proven gap",
            "Seconds to prove it"
        );
        await using var workers = await SolverRequests.WarmWorkerAsync();
        foreach (var (name, optimum) in Published)
        {
            foreach (var method in new[] { "dual-decomposition", "progressive-hedging" })
            {
                var run = await workers.RunAsync(
                    new
                    {
                        kind = "smps",
                        problem = TestPaths.Shared($"data/siplib/{name}.cor"),
                        solve = new { method, gap = 0.0001 },
                    }
                );
                var found = run.Iterations()
                    .First(point => (double?)point!["objective"] == (double)run.Result["objective"]!)!;
                table.Add(
                    $"`{name}`",
                    $"{optimum:F2}",
                    $"`{method}`",
                    run.Objective("F2"),
                    $"{(double)found["seconds"]!:F0}",
                    run.Gap(),
                    $"{run.SolveSeconds():F0}"
                );
            }
        }

        return table;
    }
}
