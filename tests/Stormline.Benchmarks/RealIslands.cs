using System.Text.Json.Nodes;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class RealIslands : IBenchmark
{
    private const int LimitSeconds = 20;

    private static readonly (string Name, string Master, string[] IslandAt)[] Feeders =
    [
        ("Iowa 240", "iowa240/network.iowa240.dss", []),
        ("IEEE 9500 beyond `ln2000001_sw`", "ieee9500/ieee9500_base.dss", ["ln2000001_sw"]),
    ];

    public string Name => "real-islands";

    public string Summary =>
        "Pickup and islanding on public feeders' own units, with a 20 s limit, on one two-slot worker and Azurite.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Feeder",
            "Study",
            "Opened first",
            "Islands",
            "Load, kW",
            "Served at the end",
            "Gap",
            "Stop",
            "Lowest AC p.u.",
            "Seconds",
            "CPU seconds"
        );
        await using var workers = await Workers.StartAsync(count: 1, slots: 2);
        foreach (var (name, master, islandAt) in Feeders)
        {
            foreach (var kind in new[] { "pickup", "islanding" })
            {
                var run = await workers.RunAsync(Request(kind, master, islandAt));
                var (islands, loadKw, servedKw, lowestPu) =
                    kind == "pickup" ? Pickup(run.Result) : Islanding(run.Result);
                table.Add(
                    name,
                    kind,
                    string.Join(", ", run.Result["isolation"]!.AsArray().Select(each => $"`{each!["name"]}`")),
                    $"{islands}",
                    $"{loadKw:N0}",
                    $"{servedKw / loadKw:0%}",
                    $"{(double?)run.Result["gap"]:0.0%}",
                    $"{run.Result["stopReason"]}",
                    $"{lowestPu:F3}",
                    $"{run.Seconds:F1}",
                    $"{run.CpuSeconds:F1}"
                );
            }
        }

        return table;
    }

    private static Dictionary<string, object> Request(string kind, string master, string[] islandAt)
    {
        var request = new Dictionary<string, object>
        {
            ["kind"] = kind,
            ["feeder"] = TestPaths.Shared($"data/feeders/{master}"),
            ["islandAt"] = islandAt,
            ["solve"] = new { timeLimitSeconds = LimitSeconds },
        };
        if (kind == "islanding")
        {
            request["durationProbabilities"] = Enumerable.Repeat(0.125, 8);
        }

        return request;
    }

    private static (int Islands, double LoadKw, double ServedKw, double? LowestPu) Pickup(JsonNode result)
    {
        var plan = result["strategies"]![(string)result["recommended"]!]!;
        var steps = (bool)plan["feasible"]!
            ? plan["steps"]!.AsArray()
            : throw new InvalidOperationException("The plan is infeasible.");
        return (
            result["islands"]!.AsArray().Count,
            result["loads"]!.AsArray().Sum(load => (double)load!["kw"]!),
            (double)steps[^1]!["restoredKw"]!,
            steps.Min(step => (double?)step!["ac"]?["lowestPu"])
        );
    }

    private static (int Islands, double LoadKw, double ServedKw, double? LowestPu) Islanding(JsonNode result)
    {
        var last = result["steps"]!.AsArray()[^1]!;
        double Total(string field) => (double)last["critical"]![field]! + (double)last["noncritical"]![field]!;

        return (last["zones"]!.AsArray().Count, Total("demandKw"), Total("kw"), null);
    }
}
