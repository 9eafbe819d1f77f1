using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Studies.Preparedness.Review;

namespace Stormline.Studies.Preparedness;

/// <summary>The study goes from drawing storms, to solving for each alpha in turn, to reviewing the plans.</summary>
/// <param name="Plans">Those of the solves that have ended.</param>
/// <param name="Side">Set while a solve is only for the comparison.</param>
/// <param name="Reviewed">Empty while the plans are being reviewed.</param>
internal sealed record PreparednessState(
    IReadOnlyList<AlphaPlan> Plans,
    SolveState? Solve = null,
    SideSolve? Side = null,
    IReadOnlyList<PreparednessAnswer>? Reviewed = null
);

/// <summary>The orchestrator follows only the study's own solve, so the others keep their standing here.</summary>
internal sealed record SideSolve(Standing Standing, Tally? Tally);

internal sealed record AlphaPlan(double Alpha, Staging Staging, StopReason? Stop, double? Gap);

internal enum PreparednessTask
{
    Draw,
    Solve,

    /// <summary>Schedule the study's plan in the storms that it was made for.</summary>
    Review,

    /// <summary>Put every plan through the same storms, which are fresh where they can be.</summary>
    Try,
}

/// <param name="First">The first of the storms, or the place of the alpha to solve for.</param>
internal sealed record PreparednessWork(
    PreparednessTask Task,
    int First,
    int Count = 0,
    Job? Job = null,
    IReadOnlyList<Staging>? Plans = null
);

/// <summary>Holds whichever part its task fills.</summary>
internal sealed record PreparednessAnswer
{
    public Answer? Solve { get; init; }

    public IReadOnlyList<StormReview> Reviews { get; init; } = [];

    /// <summary>By storm and plan.</summary>
    public IReadOnlyList<StormOutcome[]> Trials { get; init; } = [];
}
