using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class SweepScaling : IBenchmark
{
    public string Name => "sweep";

    public string Summary =>
        "Sweeps of the small design study, each on a new two-slot worker and Azurite, after a sweep of 20 to warm them.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Members",
            "Seconds",
            "Seconds a member",
            "Against 50",
            "CPU seconds a member",
            "Worker's peak MB"
        );
        double? first = null;
        foreach (var members in new[] { 50, 500 })
        {
            await using var workers = await Workers.StartAsync(count: 1, slots: 2);
            await workers.RunAsync(Sweep(20));
            var run = await workers.RunAsync(Sweep(members));
            var each = run.Seconds / members;
            first ??= each;
            table.Add(
                $"{members}",
                $"{run.Seconds:F1}",
                $"{each:F3}",
                $"{each / first:F2}",
                $"{run.CpuSeconds / members:F3}",
                $"{run.PeakMegabytes:F0}"
            );
        }

        return table;
    }

    // Every size spans the same range, so that the members are equally hard.
    private static object Sweep(int members) =>
        new
        {
            kind = "sweep",
            study = TestPaths.Case("small-design/study.json"),
            vary = new
            {
                stormsPerYear = Enumerable.Range(0, members).Select(member => 0.25 + ((member + 0.5) / members)),
            },
        };
}
