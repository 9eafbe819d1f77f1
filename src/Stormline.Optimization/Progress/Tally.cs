namespace Stormline.Optimization.Progress;

/// <summary>What one piece of work adds to its round's bound, and the scenario costs that it found.</summary>
/// <param name="BoundPart">Its term of the round's bound. Null when it proved none.</param>
internal sealed record Findings(double? BoundPart, IReadOnlyList<ScenarioCosts> Scores);

/// <summary>
/// One scenario's cost under each candidate of the round. Null where a candidate is infeasible or unscored.
/// </summary>
internal sealed record ScenarioCosts(int Scenario, double Probability, IReadOnlyList<double?> ByCandidate);

/// <summary>How a round's findings add up to an objective and a bound. Small enough for a message.</summary>
internal sealed record Tally
{
    /// <summary>Stands for minus infinity, which JSON cannot hold.</summary>
    public const double NoBound = -1e300;

    /// <summary>A bound that was proven while planning the round.</summary>
    public double? ProvenBound { get; init; }

    /// <summary>How many findings have a term of the bound. With fewer, their sum proves nothing.</summary>
    public int BoundParts { get; init; }

    /// <summary>Added to the sum of the terms.</summary>
    public double BoundOffset { get; init; }

    /// <summary>The least bound of the plans that this round's subproblems leave out, as in branch and bound.</summary>
    public double? BoundElsewhere { get; init; }

    /// <summary>The first-stage cost of each candidate that is scored in this round.</summary>
    public IReadOnlyList<double> CandidateCosts { get; init; } = [];

    public int Scenarios { get; init; }

    public double Alpha { get; init; }

    /// <summary>The sum of this round's terms, if all are there.</summary>
    public double? SummedBound(IEnumerable<Findings> findings)
    {
        var parts = findings.Select(found => found.BoundPart).OfType<double>().ToList();
        return BoundParts > 0 && parts.Count == BoundParts ? BoundOffset + parts.Sum() : null;
    }

    /// <summary>Each candidate's full cost, or null where some scenario has no cost for it.</summary>
    public IReadOnlyList<double?> CandidateObjectives(IEnumerable<Findings> findings)
    {
        var scores = findings.SelectMany(found => found.Scores).OrderBy(score => score.Scenario).ToList();
        var probabilities = scores.Select(score => score.Probability).ToList();
        return
        [
            .. CandidateCosts.Select(
                (firstStageCost, candidate) =>
                {
                    var costs = scores.Select(score => score.ByCandidate[candidate]).OfType<double>().ToList();
                    return costs.Count == Scenarios
                        ? firstStageCost + Risk.Cvar(costs, probabilities, Alpha)
                        : (double?)null;
                }
            ),
        ];
    }
}
