namespace Stormline.Optimization.Progress;

/// <summary>When to stop.</summary>
internal sealed record StopRule(double Gap, double TimeLimitSeconds, int MaxIterations);

/// <summary>Where a minimisation stands: the best plan's cost, and the best bound on every plan.</summary>
internal sealed record Standing(int Iteration, double Seconds, double? Objective, double? Bound)
{
    // Solvers are exact only to their tolerances, so a gap of 0 is met within this.
    public const double GapTolerance = 1e-7;

    public static Standing Start { get; } = new(0, 0, null, null);

    public double? Gap => RelativeGap(Objective, Bound);

    /// <summary>|objective - bound| / |objective|. Null when either is missing, or only the objective is 0.</summary>
    public static double? RelativeGap(double? objective, double? bound) =>
        (objective, bound) switch
        {
            ({ } value, { } limit) when Math.Abs(value - limit) < 1e-9 => 0,
            ({ } value and not 0, { } limit) => Math.Abs(value - limit) / Math.Abs(value),
            _ => null,
        };

    /// <summary>Aggregates one round. Pure, so that an orchestrator may replay it.</summary>
    public Standing After(Tally tally, IReadOnlyList<Findings> findings, double roundSeconds)
    {
        var objective = tally.CandidateObjectives(findings).Append(Objective).Min();
        var summed = tally.SummedBound(findings) is { } sum
            ? Math.Min(sum, tally.BoundElsewhere ?? sum)
            : (double?)null;
        var bound = new[] { Bound, tally.ProvenBound, summed }.Where(value => value > Tally.NoBound).Max();
        return new Standing(Iteration + 1, Seconds + roundSeconds, objective, Settled(bound, objective));
    }

    /// <summary>A bound may pass the objective by rounding. More than that is a fault, and stays visible.</summary>
    public static double? Settled(double? bound, double? objective) =>
        bound > objective && bound - objective <= 1e-6 * Math.Max(1, Math.Abs(objective.Value)) ? objective : bound;

    public StopReason? Verdict(StopRule rule) =>
        Gap <= rule.Gap + GapTolerance ? StopReason.Gap
        : Seconds >= rule.TimeLimitSeconds ? StopReason.Time
        : Iteration >= rule.MaxIterations ? StopReason.Iterations
        : null;
}
