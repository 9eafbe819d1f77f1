using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>The work of one activity: errands to run in turn, and what they share.</summary>
/// <param name="Seconds">The time for all of it.</param>
internal sealed record Job(IReadOnlyList<Errand> Errands, double Seconds)
{
    /// <summary>The first stage at which cuts are taken.</summary>
    public double[]? Point { get; init; }

    /// <summary>The plans to score.</summary>
    public IReadOnlyList<double[]> Candidates { get; init; } = [];

    /// <inheritdoc cref="SolveState.Exact"/>
    public IReadOnlyList<Part> Exact { get; init; } = [];

    /// <inheritdoc cref="SolveState.Excluded"/>
    public IReadOnlyList<double[]> Excluded { get; init; } = [];

    /// <inheritdoc cref="SolveState.Fixed"/>
    public IReadOnlyList<Restriction> Fixed { get; init; } = [];

    /// <summary>It scores what a stopped solve found, so a cancellation does not end it at once.</summary>
    public bool IsLast { get; init; }

    public IEnumerable<int> Scenarios() => Errands.SelectMany(errand => errand.Scenarios).Distinct().Order();
}
