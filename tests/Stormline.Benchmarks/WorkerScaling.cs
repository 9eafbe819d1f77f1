namespace Stormline.Benchmarks;

internal sealed class WorkerScaling : IBenchmark
{
    public string Name => "workers";

    public string Summary =>
        "One and two one-slot workers on one Azurite. Both do the same solves: 3 rounds of 8 knapsack problems, by SCIP.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Workers", "Seconds", "Solver seconds", "Share of slot time solving", "Speed-up");
        double? alone = null;
        foreach (var count in new[] { 1, 2 })
        {
            await using var workers = await Workers.StartAsync(count, slots: 1);
            await workers.RunAsync(
                new
                {
                    kind = "trial",
                    rounds = 2,
                    scenarios = 4,
                    knapsackItems = 5,
                }
            );
            var run = await workers.RunAsync(
                new
                {
                    kind = "trial",
                    rounds = 3,
                    scenarios = 8,
                    knapsackItems = 40,
                }
            );
            alone ??= run.Seconds;
            table.Add(
                $"{count}",
                $"{run.Seconds:F1}",
                $"{run.SolverSeconds:F1}",
                $"{run.SolverSeconds / count / run.Seconds:0%}",
                $"{alone / run.Seconds:F2}"
            );
        }

        return table;
    }
}
