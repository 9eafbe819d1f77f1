using System.Diagnostics;

namespace Stormline.Benchmarks;

internal sealed class IslandingScale : IBenchmark
{
    private const int Steps = 48;
    private const int SwitchesPerChain = 10;

    public string Name => "islanding";

    public string Summary =>
        $"The exact islanding plan over {Steps} steps, from request to result, on one two-slot worker and Azurite. "
        + $"Sources stand in a row, with {SwitchesPerChain} switches between each two.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Configurations", "Operations a step", "Seconds", "CPU seconds");
        await using var workers = await Workers.StartAsync(count: 1, slots: 2);
        foreach (var (chains, operations) in new[] { (4, 2), (4, 4), (4, 8), (3, 2) })
        {
            var clock = Stopwatch.StartNew();
            var run = await workers.RunAsync(Request(chains, operations));
            var (configurations, seconds) = ((int)run.Result["configurations"]!, clock.Elapsed.TotalSeconds);
            table.Add($"{configurations:N0}", $"{operations}", $"{seconds:F1}", $"{run.CpuSeconds:F1}");
        }

        return table;
    }

    // Any one switch of each chain may be the open one. Outputs jump about, so that switching pays in most steps.
    private static object Request(int chains, int operations)
    {
        var random = new Random(1);
        var switches = chains * SwitchesPerChain;
        return new
        {
            kind = "islanding",
            maxOperationsPerStep = operations,
            methods = Array.Empty<string>(),
            durationProbabilities = Enumerable.Repeat(1.0 / Steps, Steps),
            buses = Enumerable
                .Range(0, switches + 1)
                .Select(bus => new
                {
                    name = $"b{bus}",
                    criticalKw = random.Next(10, 60),
                    criticalWeight = random.Next(60, 100),
                    noncriticalKw = random.Next(10, 60),
                    noncriticalWeight = random.Next(10, 50),
                }),
            sources = Enumerable
                .Range(0, chains + 1)
                .Select(source => new
                {
                    bus = $"b{source * SwitchesPerChain}",
                    availableKw = Enumerable.Range(0, Steps).Select(_ => random.Next(90 * SwitchesPerChain)),
                }),
            switches = Enumerable
                .Range(0, switches)
                .Select(bus => new
                {
                    from = $"b{bus}",
                    to = $"b{bus + 1}",
                    closed = bus % SwitchesPerChain > 0,
                    cost = random.Next(300),
                }),
        };
    }
}
