using Stormline.Optimization.Decomposition.Phases;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition;

/// <summary>All that a solve remembers from one round to the next. It passes through JSON.</summary>
internal sealed record SolveState
{
    /// <summary>Null once the method has nothing left to try.</summary>
    public Phase? Phase { get; init; }

    public Incumbent? Best { get; init; }

    /// <summary>The plans that are being scored in this round.</summary>
    public IReadOnlyList<double[]> Scoring { get; init; } = [];

    /// <summary>A fingerprint of each plan that was ever scored, so that none is scored twice.</summary>
    public IReadOnlyList<string> Seen { get; init; } = [];

    /// <summary>
    /// Plans of binaries whose true cost is known. Subproblems leave them out, which lifts their bounds.
    /// </summary>
    public IReadOnlyList<double[]> Excluded { get; init; } = [];

    /// <summary>The last plan that proved infeasible.</summary>
    public Rejection? Rejected { get; init; }

    /// <summary>The parts whose relaxation proved too loose, and which are now modelled in full.</summary>
    public IReadOnlyList<Part> Exact { get; init; } = [];

    /// <summary>Variables that have the same value in the best plan and in every better one.</summary>
    public IReadOnlyList<Restriction> Fixed { get; init; } = [];

    /// <summary>How long each errand took when it last ran.</summary>
    public IReadOnlyDictionary<string, double> Seconds { get; init; } = new Dictionary<string, double>();

    public int Searches { get; init; }

    /// <summary>Set when no plan can be feasible, or the objective has no lower limit.</summary>
    public string? Impossible { get; init; }

    /// <summary>Set when the solve has ended. Null for a plan that was only scored.</summary>
    public StopReason? Stop { get; init; }
}

/// <summary>The best plan so far, with its true cost.</summary>
internal sealed record Incumbent(double[] Plan, double Objective, double[] ScenarioCosts);

/// <summary>The scenarios in which a plan has no feasible recourse.</summary>
internal sealed record Rejection(IReadOnlyList<string> Scenarios);

/// <summary>How to solve.</summary>
/// <param name="Start">The plan to score, or to start from.</param>
/// <param name="BundleSize">How many scenarios share a subproblem. Null lets the solver choose.</param>
internal sealed record SolveSettings(SolveMethod Method, StopRule Stop, double[]? Start = null, int? BundleSize = null);
