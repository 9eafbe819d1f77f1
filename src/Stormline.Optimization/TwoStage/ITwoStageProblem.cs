using Stormline.Optimization.Linear;

namespace Stormline.Optimization.TwoStage;

/// <summary>
/// Minimise the first stage's cost plus the CVaR of the scenarios' recourse costs. A scenario's recourse is a sum of
/// parts, which share no variable but the first stage. Members are called from several threads at once.
/// </summary>
internal interface ITwoStageProblem
{
    FirstStage FirstStage { get; }

    IReadOnlyList<double> Probabilities { get; }

    /// <summary>The risk level. 0 gives the expectation.</summary>
    double Alpha { get; }

    /// <summary>Whether a part's model leaves rules out unless it is asked for exactly.</summary>
    bool IsRelaxed => false;

    /// <summary>Whether <see cref="Score"/> finds the best recourse, so that a scored plan needs no bound.</summary>
    bool ScoresAreOptimal => false;

    /// <summary>Whether every plan is feasible in every scenario, and no part can cost less than 0.</summary>
    bool IsAlwaysFeasibleAtACost => false;

    /// <summary>Whether <see cref="Improve"/> does anything.</summary>
    bool HasLocalSearch => false;

    /// <summary>How long the first calls of <see cref="Improve"/> may take. Later ones get longer.</summary>
    double FirstSearchSeconds => Math.Max(0.05, FirstStage.Count / 700.0);

    /// <summary>Whether parts are such loose bounds that nothing is gained beyond their linear relaxation.</summary>
    bool IsCoarse => false;

    string NameOf(int scenario);

    /// <summary>A scenario with no parts costs nothing.</summary>
    int PartsOf(int scenario);

    IEnumerable<Part> Parts(int scenario) =>
        Enumerable.Range(0, PartsOf(scenario)).Select(number => new Part(scenario, number));

    /// <summary>Adds a part's variables and rows, and returns its cost. That must never pass the true cost.</summary>
    Expression AddPart(LinearModel model, IReadOnlyList<Expression> firstStage, Part part, bool exact);

    /// <summary>
    /// The true cost of each of a scenario's parts under a plan, or null when the plan is infeasible there.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    double[]? Score(int scenario, IReadOnlyList<double> plan, CancellationToken cancellation);

    /// <summary>
    /// The obvious plans, most promising first, made in a moment. They are scored before anything else is tried.
    /// </summary>
    IEnumerable<double[]> FirstPlans() => [];

    /// <summary>Looks for a better plan near a feasible one.</summary>
    double[] Improve(IReadOnlyList<double> plan, int seed, double seconds, CancellationToken cancellation) => [.. plan];
}

internal readonly record struct Part(int Scenario, int Number);
