using System.Text.Json.Nodes;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class PreparednessSeeds : IBenchmark
{
    public string Name => "preparedness";

    public string Summary =>
        "IEEE 123 before Harvey, 20 storms, asked for a gap of 1% within 3 minutes, on one two-slot worker.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Seed",
            "Method",
            "Objective",
            "Gap",
            "Seconds to 5%",
            "Seconds to solve",
            "Seconds in all",
            "CPU seconds"
        );
        await using var workers = await Workers.StartAsync(count: 1, slots: 2);
        foreach (
            var (seed, method) in Enumerable
                .Range(1, 5)
                .Select(seed => (seed, "auto"))
                .Append((1, "progressive-hedging"))
        )
        {
            var run = await workers.RunAsync(Request(seed, method));
            var rounds = run.Result["iterations"]!.AsArray();
            var near = rounds.FirstOrDefault(round => (double?)round!["bound"] >= 0.95 * (double?)round["objective"]);
            table.Add(
                $"{seed}",
                method,
                $"{(double)run.Result["objective"]!:N0}",
                $"{(double?)run.Result["gap"]:0.00%}",
                $"{(double?)near?["seconds"]:F0}",
                $"{(double)rounds[^1]!["seconds"]!:F0}",
                $"{run.Seconds:F0}",
                $"{run.CpuSeconds:F0}"
            );
        }

        return table;
    }

    private static JsonNode Request(int seed, string method)
    {
        var folder = TestPaths.Shared("studies/ieee123");
        var request = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "preparedness.json")))!;
        foreach (
            var path in new[]
            {
                request["feeder"],
                request["coordinates"],
                request["loads"]!["priorities"],
                request["scenarios"]!["forecast"],
            }
        )
        {
            path!.ReplaceWith(Path.GetFullPath((string)path!, folder));
        }

        request["seed"] = seed;
        request["solve"] = new JsonObject
        {
            ["method"] = method,
            ["gap"] = 0.01,
            ["timeLimitSeconds"] = 180,
        };
        return request;
    }
}
