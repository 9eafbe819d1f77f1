using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Progress;

namespace Stormline.Studies.Requests;

/// <summary>The <c>solve</c> field.</summary>
internal sealed record SolveOptions
{
    /// <summary>How to solve. <c>evaluate</c> only scores the request's plan.</summary>
    public SolveMethod Method { get; init; } = SolveMethod.Auto;

    /// <summary>Stop once the plan is proven to be within this share of the best.</summary>
    [Range(0.0, 1.0)]
    public double Gap { get; init; } = 0.01;

    /// <summary>An objective and a bound that lie within this count as equal, and the gap is 0.</summary>
    [Range(0.0, 1e12)]
    public double AbsoluteGap { get; init; } = GapRule.DefaultAbsolute;

    /// <summary>For the whole run, checks included.</summary>
    [Range(0.0, 604_800.0, MinimumIsExclusive = true)]
    public double TimeLimitSeconds { get; init; } = 600;

    [Range(1, 20_000)]
    public int MaxIterations { get; init; } = 2_000;

    /// <summary>How many scenarios share a subproblem. More give a tighter bound and a slower round.</summary>
    [Range(1, 10_000)]
    public int? BundleSize { get; init; }

    public StopRule ToStopRule() => new(Gap, TimeLimitSeconds, MaxIterations) { AbsoluteGap = AbsoluteGap };

    public SolveSettings ToSettings(double[]? start) => new(Method, ToStopRule(), start, BundleSize);

    /// <summary>Adds an error when a plan is to be scored and the request has none.</summary>
    public void CheckPlanGiven(JsonObject request, InputErrors errors)
    {
        if (Method == SolveMethod.Evaluate && request["plan"] is null)
        {
            errors.Add("$.plan", "The method 'evaluate' needs a plan to score.");
        }
    }
}

/// <summary>The <c>risk</c> field.</summary>
internal sealed record RiskOptions
{
    /// <summary>Plan for the mean of the worst <c>1 - alpha</c> of scenarios. 0 plans for the expectation.</summary>
    [Range(0.0, 1.0, MaximumIsExclusive = true)]
    public double Alpha { get; init; }
}
