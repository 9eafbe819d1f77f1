namespace Stormline.Benchmarks;

internal sealed class RoundOverhead : IBenchmark
{
    private const int Rounds = 150;

    public string Name => "rounds";

    public string Summary =>
        $"What the pipeline adds to a round: {Rounds} rounds of work that does nothing, on one two-slot worker and Azurite.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Pieces of work", "Worker", "Milliseconds a round", "CPU milliseconds a round");
        await using var workers = await Workers.StartAsync(count: 1, slots: 2);
        foreach (var (pieces, worker) in new[] { (2, "just started"), (2, "warm"), (4, "warm") })
        {
            var run = await workers.RunAsync(
                new
                {
                    kind = "trial",
                    rounds = Rounds,
                    scenarios = pieces,
                }
            );
            table.Add($"{pieces}", worker, $"{1000 * run.Seconds / Rounds:F0}", $"{1000 * run.CpuSeconds / Rounds:F0}");
        }

        return table;
    }
}
