using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Storms.Planning;

/// <summary>What a request wants solved and checked, and how those share its time limit.</summary>
/// <param name="Alphas">The risk levels to plan for. The study's own comes first.</param>
/// <param name="Compares">Whether the plans of the risk levels are set side by side.</param>
internal sealed record StormAims(SolveOptions Solve, IReadOnlyList<double> Alphas, bool Compares, int FreshStorms)
{
    // The checks' share falls from a quarter of a short limit to a tenth of a long one.
    private const double UsualCheckSeconds = 30;

    public int Replications { get; init; }

    public double SecondsPerReplication { get; init; }

    /// <summary>The solves end at even steps of the study's clock, so time that one leaves goes to the next.</summary>
    public StopRule StopRuleOf(int solve)
    {
        var limit = Solve.TimeLimitSeconds;
        var checks = Math.Clamp(UsualCheckSeconds, limit / 10, limit / 4) + (Replications * SecondsPerReplication);
        var solving = limit - Math.Min(checks, limit / 2);
        return Solve.ToStopRule() with { TimeLimitSeconds = solving * (solve + 1) / Alphas.Count };
    }
}
