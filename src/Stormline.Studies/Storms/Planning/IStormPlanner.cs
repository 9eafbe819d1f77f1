using Stormline.Optimization.TwoStage;
using Stormline.Studies.Networks;
using Stormline.Studies.Running;

namespace Stormline.Studies.Storms.Planning;

/// <summary>What a study that plans for storms must supply to <see cref="StormStudy{P, R, T}"/>.</summary>
/// <typeparam name="TPlan">What is decided before the storm.</typeparam>
/// <typeparam name="TReview">How the plan does in a storm that it was made for.</typeparam>
/// <typeparam name="TTrial">How the plans do in a storm that tests them.</typeparam>
internal interface IStormPlanner<TPlan, TReview, TTrial>
{
    StormRequest Request { get; }

    IReadOnlyList<string> Warnings { get; }

    StormSource Storms { get; }

    RadialNetwork Network { get; }

    AcAudit AcAudit { get; }

    /// <summary>The plan in the request, if it has one.</summary>
    TPlan? Given { get; }

    TPlan Nothing { get; }

    PosedProblem<TPlan> Pose(IReadOnlyList<StormScenario> storms, double alpha);

    /// <summary>The result is made of these, so nothing cuts one short.</summary>
    Reviewed<TReview> Review(TPlan plan, StormScenario storm, int number, IStudyStore store);

    /// <param name="sample">0 for a storm that was planned on.</param>
    TTrial Try(IReadOnlyList<TPlan> plans, StormScenario storm, int number, int sample);

    /// <summary>Null when it was cancelled.</summary>
    Replicate? Replicate(TPlan plan, int replication, double seconds, CancellationToken cancellation) => null;

    StudyOutput Conclude(StormFindings<TPlan, TReview, TTrial> found, IStudyStore store);
}

/// <summary>A study's problem for the solver, and how its plans become the solver's vectors and back.</summary>
internal sealed record PosedProblem<TPlan>(
    ITwoStageProblem Problem,
    Func<double[], TPlan> Decode,
    Func<TPlan, double[]> Encode
);

/// <param name="AcChecks">One for each operating state that is worth an AC power flow, the most telling first.</param>
internal sealed record Reviewed<TReview>(TReview Review, IReadOnlyList<Func<AcFindings>> AcChecks);

/// <summary>All that the rounds found.</summary>
/// <param name="Plans">The study's own comes first.</param>
/// <param name="Ac">Null when the study was cancelled first.</param>
/// <param name="Warnings">What the checks found.</param>
internal sealed record StormFindings<TPlan, TReview, TTrial>(
    IReadOnlyList<StormScenario> Storms,
    IReadOnlyList<AlphaPlan<TPlan>> Plans,
    double? Bound,
    IReadOnlyList<TReview> Reviews,
    AcSummary? Ac,
    IReadOnlyList<TTrial> Trials,
    IReadOnlyList<Replicate> Replicates,
    IReadOnlyList<string> Warnings
);
