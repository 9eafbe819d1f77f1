namespace Stormline.Optimization.Progress;

/// <summary>When to stop.</summary>
internal sealed record StopRule(double Gap, double TimeLimitSeconds, int MaxIterations)
{
    /// <inheritdoc cref="GapRule.Absolute"/>
    public double AbsoluteGap { get; init; } = GapRule.DefaultAbsolute;
}

/// <summary>Where a solve stands: the best plan's objective, and the best bound on every plan.</summary>
internal sealed record Standing(int Iteration, double Seconds, double? Objective, double? Bound)
{
    // Solvers are exact only to their tolerances, so a requested gap is met within this.
    public const double GapTolerance = 1e-7;

    public static Standing Start { get; } = new(0, 0, null, null);

    /// <summary>Null before the first round, and in what release 1.0 stored. A cost is then minimised.</summary>
    public GapRule? Gaps { get; init; }

    public double? Gap => Rule.Between(Objective, Bound);

    private GapRule Rule => Gaps ?? GapRule.Minimising;

    /// <inheritdoc cref="GapRule.Fault"/>
    public string? Fault() => Rule.Fault(Objective, Bound);

    /// <summary>Aggregates one round. Pure, so that an orchestrator may replay it.</summary>
    public Standing After(Tally tally, IReadOnlyList<Findings> findings, double roundSeconds)
    {
        var objective = Rule.BestObjective(tally.CandidateObjectives(findings).Append(Objective));
        var summed = tally.SummedBound(findings) is { } sum
            ? Math.Min(sum, tally.BoundElsewhere ?? sum)
            : (double?)null;
        double?[] bounds = [Bound, tally.ProvenBound, summed];
        var bound = Rule.TightestBound(bounds.Where(value => value > Tally.NoBound));
        return this with
        {
            Iteration = Iteration + 1,
            Seconds = Seconds + roundSeconds,
            Objective = objective,
            Bound = Rule.Settled(bound, objective),
        };
    }

    public bool IsWithin(double gap) => Gap >= 0 && Gap <= gap + GapTolerance;

    public StopReason? Verdict(StopRule rule) =>
        IsWithin(rule.Gap) ? StopReason.Gap
        : Seconds >= rule.TimeLimitSeconds ? StopReason.Time
        : Iteration >= rule.MaxIterations ? StopReason.Iterations
        : null;
}
