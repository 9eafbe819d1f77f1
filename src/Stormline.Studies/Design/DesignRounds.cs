using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Studies.Design.Review;

namespace Stormline.Studies.Design;

/// <summary>The study goes from drawing storms, to solving, to reviewing the plan.</summary>
/// <param name="Chosen">Set once the solve has ended.</param>
/// <param name="Reviewed">Set once the plan has been reviewed.</param>
internal sealed record DesignState(
    SolveState? Solve = null,
    Investment? Chosen = null,
    StopReason? Stop = null,
    IReadOnlyList<DesignAnswer>? Reviewed = null
);

internal enum DesignTask
{
    Draw,
    Solve,

    /// <summary>Run the chosen plan through the storms that it was made for.</summary>
    Review,

    /// <summary>Run it through fresh storms.</summary>
    Validate,

    /// <summary>Compare it with the best plan for a fresh set of storms.</summary>
    Replicate,
}

/// <param name="First">The first of the storms, or the number of the replication.</param>
internal sealed record DesignWork(
    DesignTask Task,
    int First = 0,
    int Count = 0,
    Job? Job = null,
    Investment? Plan = null
);

/// <summary>Holds whichever part its task fills.</summary>
internal sealed record DesignAnswer
{
    public Answer? Solve { get; init; }

    public IReadOnlyList<StormReview> Reviews { get; init; } = [];

    public IReadOnlyList<FreshCost> Fresh { get; init; } = [];

    public Replicate? Replicate { get; init; }
}
