namespace Stormline.Optimization;

/// <summary>How a two-stage problem is solved.</summary>
internal enum SolveMethod
{
    Auto,
    DualDecomposition,
    ProgressiveHedging,
    ExtensiveForm,

    /// <summary>Scores a given plan, and does not search.</summary>
    Evaluate,
}
