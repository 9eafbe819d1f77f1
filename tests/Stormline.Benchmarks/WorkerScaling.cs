namespace Stormline.Benchmarks;

internal sealed class WorkerScaling : IBenchmark
{
    // A virtual machine's speed drifts, so one pair of runs says little.
    private const int Pairs = 5;

    public string Name => "workers";

    public string Summary =>
        "One and then two one-slot workers on one Azurite, five times over. "
        + "All do the same solves: 3 rounds of 8 knapsack problems, by SCIP.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Seconds on one", "Seconds on two", "Share of both slots solving", "Speed-up");
        for (var pair = 0; pair < Pairs; pair++)
        {
            var (one, two) = (await RunAsync(workerCount: 1), await RunAsync(workerCount: 2));
            table.Add(
                $"{one.Seconds:F1}",
                $"{two.Seconds:F1}",
                $"{two.SolverSeconds / 2 / two.Seconds:0%}",
                $"{one.Seconds / two.Seconds:F2}"
            );
        }

        return table;
    }

    private static async Task<Measured> RunAsync(int workerCount)
    {
        await using var workers = await Workers.StartAsync(workerCount, slots: 1);
        await workers.RunAsync(
            new
            {
                kind = "trial",
                rounds = 2,
                scenarios = 4,
                knapsackItems = 5,
            }
        );
        return await workers.RunAsync(
            new
            {
                kind = "trial",
                rounds = 3,
                scenarios = 8,
                knapsackItems = 40,
            }
        );
    }
}
