using Stormline.Optimization.Linear;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>What a job found. An errand that ran out of time leaves nothing.</summary>
internal sealed record Answer
{
    public List<CutAtPoint> Cuts { get; init; } = [];

    public List<ScenarioCosts> Scores { get; init; } = [];

    /// <summary>Pairs of a candidate and a scenario in which it is infeasible.</summary>
    public List<Infeasibility> Infeasible { get; init; } = [];

    public List<Solved> Solved { get; init; } = [];

    /// <summary>Plans from local search.</summary>
    public List<double[]> Found { get; init; } = [];

    public Dictionary<string, double> Seconds { get; init; } = [];

    /// <summary>The sum of the job's terms of the bound, when it has some and proved them all.</summary>
    public double? BoundPart { get; init; }

    public static Answer Merge(IReadOnlyList<Answer> answers) =>
        new()
        {
            Cuts =
            [
                .. answers
                    .SelectMany(answer => answer.Cuts)
                    .OrderBy(cut => (cut.Cut.Part.Scenario, cut.Cut.Part.Number)),
            ],
            Scores = [.. answers.SelectMany(answer => answer.Scores).OrderBy(score => score.Scenario)],
            Infeasible = [.. answers.SelectMany(answer => answer.Infeasible).OrderBy(found => found.Scenario)],
            Solved = [.. answers.SelectMany(answer => answer.Solved).OrderBy(solved => solved.Bundle)],
            Found = [.. answers.SelectMany(answer => answer.Found)],
            Seconds = answers.SelectMany(answer => answer.Seconds).DistinctBy(timed => timed.Key).ToDictionary(),
        };

    public Findings ToFindings() => new(BoundPart, Scores);
}

internal sealed record Infeasibility(int Candidate, int Scenario);

/// <summary>The answer to a bundle's subproblem, or to the whole problem.</summary>
/// <param name="Bound">Null when nothing was proved.</param>
/// <param name="Costs">The recourse cost of the plan in each of the scenarios: the true one, where it is known.</param>
internal sealed record Solved(
    int Bundle,
    bool Pulled,
    SolveStatus Status,
    double? Bound,
    double[]? Plan,
    double[]? Costs
)
{
    public IReadOnlyList<Looseness> Loose { get; init; } = [];
}

/// <summary>By how much a part's relaxation understated its weighted cost.</summary>
internal sealed record Looseness(Part Part, double Amount);
