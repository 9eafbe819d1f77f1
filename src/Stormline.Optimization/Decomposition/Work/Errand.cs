using System.Text.Json.Serialization;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>The smallest piece of work.</summary>
[JsonDerivedType(typeof(CutErrand), "cut")]
[JsonDerivedType(typeof(ScoreErrand), "score")]
[JsonDerivedType(typeof(BundleErrand), "bundle")]
[JsonDerivedType(typeof(SearchErrand), "search")]
[JsonDerivedType(typeof(WholeErrand), "whole")]
internal abstract record Errand(IReadOnlyList<int> Scenarios)
{
    /// <summary>Errands with one key take about the same time.</summary>
    public virtual string Key() => $"{GetType().Name} {(Scenarios.Count > 0 ? Scenarios[0] : -1)}";

    /// <summary>Whether it gives a term of the round's bound.</summary>
    public virtual bool Bounds() => false;
}

/// <summary>Solve the linear relaxation of each part at the job's point.</summary>
internal sealed record CutErrand(IReadOnlyList<int> Scenarios) : Errand(Scenarios);

/// <summary>Find the true cost of the job's candidates.</summary>
internal sealed record ScoreErrand(IReadOnlyList<int> Scenarios) : Errand(Scenarios);

/// <summary>Improve a plan by the problem's own local search.</summary>
internal sealed record SearchErrand(double[] From, int Seed, double Seconds) : Errand([]);

/// <summary>Solve the whole problem in one piece.</summary>
internal sealed record WholeErrand(double[]? Hint, double Gap, double Seconds) : Errand([])
{
    public override bool Bounds() => true;
}

/// <summary>
/// Let a bundle of scenarios choose its own first stage: minimise Weights × recourse + Prices × first stage.
/// </summary>
internal sealed record BundleErrand(int Bundle, IReadOnlyList<int> Scenarios, double[] Weights, double[] Prices)
    : Errand(Scenarios)
{
    public IReadOnlyList<Restriction> Box { get; init; } = [];

    /// <summary>With this term, the answer is no bound.</summary>
    public Pull? Pull { get; init; }

    public double[]? Hint { get; init; }

    public required double AbsoluteGap { get; init; }

    public required double Seconds { get; init; }

    public override string Key() => Pull is null ? base.Key() : $"Pulled{base.Key()}";

    public override bool Bounds() => Pull is null;
}

/// <summary>Narrows the range of a first-stage variable.</summary>
internal sealed record Restriction(int Variable, double? Lower, double? Upper);

/// <summary>The proximal term: the sum of Strength / 2 × (x - Centre)².</summary>
internal sealed record Pull(double[] Centre, double[] Strength);
