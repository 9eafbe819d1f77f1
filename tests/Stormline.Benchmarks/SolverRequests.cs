using System.Text.Json.Nodes;
using Stormline.Testing;

namespace Stormline.Benchmarks;

/// <summary>The requests that the solver benchmarks vary, and the figures that they read from a result.</summary>
internal static class SolverRequests
{
    public static object Ieee123(
        object scenarios,
        object solve,
        double alpha = 0,
        double? budget = null,
        object? poles = null
    ) =>
        new
        {
            kind = "design",
            feeder = TestPaths.Shared("data/feeders/ieee123/IEEE123Switches.dss"),
            underground = Enumerable.Range(61, 5).Select(line => $"L{line}"),
            loads = new { priorities = TestPaths.Shared("studies/ieee123/priorities.csv") },
            scenarios,
            poles = poles ?? new { },
            budget,
            risk = new { alpha },
            validation = new { freshStorms = 0 },
            solve,
        };

    public static object Damage(int storms) => new { file = TestPaths.Shared($"studies/ieee123/damage-{storms}.csv") };

    /// <summary>A worker that has run a study before, so that no row pays for starting up.</summary>
    public static async Task<Workers> WarmWorkerAsync(int slots = 2)
    {
        var workers = await Workers.StartAsync(count: 1, slots);
        await workers.RunFileAsync(TestPaths.Case("small-design/study.json"));
        return workers;
    }

    public static JsonArray Iterations(this Measured run) => run.Result["iterations"]!.AsArray();

    /// <summary>The time at which the solve ended, without the check of the plan that follows it.</summary>
    public static double SolveSeconds(this Measured run) => (double)run.Iterations()[^1]!["seconds"]!;

    public static string Objective(this Measured run, string format = "N0") =>
        ((double?)run.Result["objective"])?.ToString(format, null) ?? "none";

    public static string Gap(this Measured run) => $"{(double?)run.Result["gap"]:0.00%}";
}
