using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Smps;

/// <summary>A two-stage problem in SMPS files.</summary>
internal sealed record SmpsRequest : StudyRequest
{
    /// <summary>The core file.</summary>
    public required string Problem { get; init; }

    /// <summary>The time file. By default it lies beside the core file, and ends in <c>.tim</c>.</summary>
    public string? Time { get; init; }

    /// <summary>The stochastic file. By default it lies beside the core file, and ends in <c>.sto</c>.</summary>
    public string? Stoch { get; init; }

    public RiskOptions Risk { get; init; } = new();

    /// <summary>
    /// First-stage values by column, where a column left out is 0. Scored by <c>evaluate</c>; else a start.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Plan { get; init; }

    public SolveOptions Solve { get; init; } = new();

    public override StopRule StopRule() => Solve.ToStopRule();
}
