using System.Text.Json.Nodes;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class PickupStrategies : IBenchmark
{
    private const int Seeds = 3;

    public string Name => "pickup";

    public string Summary =>
        "Each limited strategy of the IEEE 123 pickup study alone, from request to result, on one two-slot worker and Azurite.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Seed",
            "Strategy",
            "Value",
            "Of centralized",
            "Gap",
            "Highest risk",
            "Voltage error, p.u.",
            "ADMM rounds",
            "Seconds",
            "CPU seconds"
        );
        await using var workers = await Workers.StartAsync(count: 1, slots: 2);
        for (var seed = 1; seed <= Seeds; seed++)
        {
            double? centralized = null;
            foreach (var strategy in new[] { "centralized", "distributed" })
            {
                var run = await workers.RunAsync(Request(seed, strategy));
                var plan = run.Result["strategies"]![strategy]!;
                var value = (bool)plan["feasible"]!
                    ? (double)plan["objective"]!
                    : throw new InvalidOperationException($"The {strategy} plan is infeasible.");
                centralized ??= value;
                table.Add(
                    $"{seed}",
                    strategy,
                    $"{value:N1}",
                    $"{value / centralized:0.0%}",
                    $"{(double?)plan["gap"]:0.00%}",
                    $"{plan["riskIndex"]!.AsArray().Max(risk => (double)risk!):0.0%}",
                    $"{(double)plan["voltageErrorPu"]!:F4}",
                    $"{run.Result["admm"]!.AsArray().Count}",
                    $"{run.Seconds:F1}",
                    $"{run.CpuSeconds:F1}"
                );
            }
        }

        return table;
    }

    private static JsonNode Request(int seed, string strategy)
    {
        var folder = TestPaths.Shared("studies/ieee123");
        var request = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "pickup.json")))!;
        foreach (
            var (parent, field) in new[]
            {
                (request, "feeder"),
                (request, "coordinates"),
                (request["loads"]!, "priorities"),
            }
        )
        {
            parent[field] = Path.GetFullPath((string)parent[field]!, folder);
        }

        (request["seed"], request["strategies"]) = (seed, new JsonArray(strategy));
        return request;
    }
}
