using Stormline.Testing;
using static Stormline.Benchmarks.SolverRequests;

namespace Stormline.Benchmarks;

internal sealed class DesignGaps : IBenchmark
{
    public string Name => "design";

    public string Summary =>
        "Designs on IEEE 123 unless named, on one two-slot worker. Seconds run from submission to the stored report.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Study", "Objective, $ a year", "Proven gap", "Stop", "Iterations", "Seconds");
        await using var workers = await WarmWorkerAsync();
        Add(
            "`design-benchmark.json`",
            await workers.RunFileAsync(TestPaths.Shared("studies/ieee123/design-benchmark.json"))
        );
        Add("The same, to 1%", await workers.RunAsync(Ieee123(Damage(20), new { gap = 0.01 })));
        Add("The same, to 0.01%", await workers.RunAsync(Ieee123(Damage(20), new { gap = 0.0001 })));
        Add(
            "The same, to 1% with `alpha` 0.9",
            await workers.RunAsync(Ieee123(Damage(20), new { gap = 0.01 }, alpha: 0.9))
        );
        Add(
            "The same, to 5% on a budget of $1,000,000",
            await workers.RunAsync(Ieee123(Damage(20), new { gap = 0.05 }, budget: 1e6))
        );
        Add(
            "`design.json`, with 200 fresh storms",
            await workers.RunFileAsync(TestPaths.Shared("studies/ieee123/design.json"))
        );
        Add(
            "IEEE 34 on a budget of $3,000,000, to 5% or for a minute",
            await workers.RunAsync(
                new
                {
                    kind = "design",
                    feeder = TestPaths.Shared("data/feeders/ieee34/ieee34Mod1.dss"),
                    budget = 3e6,
                    validation = new { freshStorms = 0 },
                    solve = new { gap = 0.05, timeLimitSeconds = 60 },
                }
            )
        );
        var sweep = await workers.RunFileAsync(TestPaths.Shared("studies/ieee123/sweep.json"));
        var members = sweep.Result["members"]!.AsArray();
        table.Add(
            $"`sweep.json`, {members.Count} members",
            "",
            $"at most {members.Max(member => (double)member!["gap"]!):0.00%}",
            "",
            "",
            $"{sweep.Seconds:F1}"
        );
        return table;

        void Add(string name, Measured run) =>
            table.Add(
                name,
                run.Objective(),
                run.Gap(),
                $"{run.Result["stopReason"]}",
                $"{run.Iterations().Count}",
                $"{run.Seconds:F1}"
            );
    }
}

internal sealed class AgainstOnePiece : IBenchmark
{
    public string Name => "one-piece";

    public string Summary =>
        "IEEE 123 with `damage-100.csv`, to 5%. Both methods get the same model, and start with the same local search.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Method",
            "Objective, $ a year",
            "Proven gap",
            "Seconds to that gap",
            "Times `auto`'s",
            "Seconds to the report"
        );
        await using var workers = await WarmWorkerAsync();
        double? auto = null;
        foreach (var method in new[] { "auto", "extensive-form" })
        {
            var run = await workers.RunAsync(Ieee123(Damage(100), new { method, gap = 0.05 }));
            auto ??= run.SolveSeconds();
            table.Add(
                $"`{method}`",
                run.Objective(),
                run.Gap(),
                $"{run.SolveSeconds():F1}",
                $"{run.SolveSeconds() / auto:F1}",
                $"{run.Seconds:F1}"
            );
        }

        return table;
    }
}

internal sealed class ScenarioScaling : IBenchmark
{
    public string Name => "scenarios";

    public string Summary =>
        "Sampled storms on IEEE 123, to 0.01% or for a minute, on one worker. "
        + "Aged poles fail at a median gust of 130 to 150 mph.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Poles",
            "Scenarios",
            "Slots",
            "Proven gap",
            "Iterations",
            "Seconds an iteration",
            "Seconds",
            "Share of the slots solving",
            "Peak MB, all slots"
        );
        var aged = new
        {
            curves = new
            {
                class4 = new { medianMph = 130 },
                class3 = new { medianMph = 140 },
                class2 = new { medianMph = 150 },
            },
        };
        foreach (
            var (poles, count, slots) in new[]
            {
                (null, 20, 2),
                (null, 200, 2),
                (aged, 20, 2),
                (aged, 200, 2),
                (aged, 200, 1),
            }
        )
        {
            await using var workers = await WarmWorkerAsync(slots);
            var run = await workers.RunAsync(
                Ieee123(new { count }, new { gap = 0.0001, timeLimitSeconds = 60 }, poles: poles)
            );
            table.Add(
                poles is null ? "new" : "aged",
                $"{count}",
                $"{slots}",
                run.Gap(),
                $"{run.Iterations().Count}",
                $"{run.SolveSeconds() / run.Iterations().Count:F2}",
                $"{run.Seconds:F1}",
                $"{run.SolverSeconds / slots / run.Seconds:0%}",
                $"{run.PeakMegabytes:F0}"
            );
        }

        return table;
    }
}

internal sealed class LargeDesign : IBenchmark
{
    public string Name => "large-design";

    public string Summary =>
        "Twenty sampled storms on the 8500-node feeder, to 5% or for 20 minutes, on one worker with two slots.";

    public async Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "Objective, $ a year",
            "Proven gap",
            "Stop",
            "Seconds to that gap",
            "Seconds to the report",
            "Peak MB"
        );
        await using var workers = await WarmWorkerAsync();
        var run = await workers.RunAsync(
            new
            {
                kind = "design",
                feeder = TestPaths.Shared("data/feeders/ieee8500/Master.dss"),
                solve = new { gap = 0.05, timeLimitSeconds = 1200 },
            }
        );
        table.Add(
            run.Objective(),
            run.Gap(),
            $"{run.Result["stopReason"]}",
            $"{run.SolveSeconds():F0}",
            $"{run.Seconds:F0}",
            $"{run.PeakMegabytes:F0}"
        );
        return table;
    }
}
