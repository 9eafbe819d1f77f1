using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Storms.Planning;

/// <summary>The kinds of round, in their order.</summary>
internal enum StormTask
{
    Draw,
    Solve,

    /// <summary>Take the chosen plan through the storms that it was made for.</summary>
    Review,

    /// <summary>Take every plan through the same storms, which are fresh where they can be.</summary>
    Try,

    /// <summary>Compare the plan with the best one for fresh storms, in the same round as the last.</summary>
    Replicate,
}

/// <param name="Task">That of the round which is under way.</param>
internal sealed record StormState<TPlan, TReview, TTrial>(StormTask Task)
{
    /// <summary>Those of the solves that have ended, the study's own first.</summary>
    public IReadOnlyList<AlphaPlan<TPlan>> Plans { get; init; } = [];

    public SolveState? Solve { get; init; }

    /// <summary>Set while a solve is only for the comparison of risk levels.</summary>
    public SideSolve? Side { get; init; }

    public IReadOnlyList<StormAnswer<TReview, TTrial>> Checked { get; init; } = [];
}

/// <summary>The orchestrator follows only the study's own solve, so the others keep their standing here.</summary>
internal sealed record SideSolve(Standing Standing, Tally? Tally);

internal sealed record AlphaPlan<TPlan>(double Alpha, TPlan Plan, StopReason? Stop, double? Gap);

/// <param name="First">The first of the storms, or the number of the solve or replication.</param>
/// <param name="Seconds">For the checks that may be left out.</param>
internal sealed record StormWork(StormTask Task, int First, int Count = 0, double Seconds = 0, Job? Job = null);

/// <summary>Holds whichever part its task fills.</summary>
internal sealed record StormAnswer<TReview, TTrial>
{
    public Answer? Solve { get; init; }

    public IReadOnlyList<TReview> Reviews { get; init; } = [];

    public IReadOnlyList<AcFindings> Ac { get; init; } = [];

    /// <summary>The operating states that there was no time to check.</summary>
    public int AcLeftOut { get; init; }

    public IReadOnlyList<TTrial> Trials { get; init; } = [];

    public Replicate? Replicate { get; init; }
}

/// <summary>The plan's objective on a fresh set of storms, and a bound on the best plan's.</summary>
internal sealed record Replicate(double Objective, double Bound);
