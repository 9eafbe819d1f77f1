using System.Diagnostics;
using System.Text.Json.Nodes;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class RealFeeders : IBenchmark
{
    private static readonly string[] Others =
    [
        "ieee13/IEEE13Nodeckt.dss",
        "ieee34/ieee34Mod1.dss",
        "ieee34/ieee34Mod2.dss",
        "ieee123/IEEE123Master.dss",
        "ieee123/IEEE123Switches.dss",
        "ieee8500/Master.dss",
        "ieee8500/Master-unbal.dss",
        "ieee9500/ieee9500_base.dss",
        "epri-ckt5/Master_ckt5.dss",
        "iowa240/network.iowa240.dss",
    ];

    public string Name => "real-feeders";

    public string Summary =>
        "Every radial public feeder through design and preparedness with a 20 s limit, as a whole `stormline run`.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Feeder",
            "Buses",
            "Design: seconds",
            "Cost, of doing nothing's",
            "Gap",
            "Preparedness: seconds",
            "Cost, of doing nothing's",
            "Gap"
        );
        var root = TestPaths.Shared("data/feeders");
        var greensboro = Directory.GetFiles($"{root}/greensboro", "Master.dss", SearchOption.AllDirectories);
        foreach (var master in Others.Select(name => Path.Combine(root, name)).Concat(greensboro.Order()))
        {
            var read = JsonNode.Parse(await AskAsync("feeder", master, "--json"))!;
            await AskAsync("powerflow", master);
            table.Add([
                Path.GetRelativePath(root, master).Replace("/Master.dss", "", StringComparison.Ordinal).Split("--")[^1],
                $"{(int)read["buses"]!:N0}",
                .. await StudyAsync("design", master),
                .. await StudyAsync("preparedness", master),
            ]);
        }

        return table;
    }

    private static async Task<string[]> StudyAsync(string kind, string master)
    {
        var request = new JsonObject
        {
            ["kind"] = kind,
            ["feeder"] = master,
            ["solve"] = new JsonObject { ["timeLimitSeconds"] = 20 },
        };
        if (kind == "preparedness")
        {
            request["crews"] = new JsonObject { ["available"] = 60 };
        }

        using var disk = new Scratch();
        var clock = Stopwatch.StartNew();
        var study = disk.Write("study.json", $"{request}");
        var run = await Tool.RunAsync("run", study, "--out", disk["out"], "--data-dir", disk["data"]);
        var seconds = clock.Elapsed.TotalSeconds;
        if (run.ExitCode != 0)
        {
            await Console.Error.WriteLineAsync(run.Errors);
            return [$"{seconds:F0}", "failed", ""];
        }

        var result = JsonNode.Parse(await File.ReadAllTextAsync(disk["out/result.json"]))!;
        return
        [
            $"{seconds:F0}",
            $"{(double)result["objective"]! / (double)result["baseline"]!["objective"]!:0.0%}",
            (double?)result["gap"] is { } gap ? $"{gap:0.0%}" : "none",
        ];
    }

    private static async Task<string> AskAsync(params string[] arguments) =>
        await Tool.RunAsync(arguments) is var run && run.ExitCode == 0
            ? run.Output
            : throw new InvalidOperationException(run.Errors);
}
