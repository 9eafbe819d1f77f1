namespace Stormline.Optimization.Progress;

/// <summary>Why a solve ended.</summary>
internal enum StopReason
{
    /// <summary>The requested gap is proven.</summary>
    Gap,

    /// <summary>The time limit passed.</summary>
    Time,

    /// <summary>The method has nothing left to try.</summary>
    Stall,

    /// <summary>The iteration limit passed.</summary>
    Iterations,

    /// <summary>The user stopped it.</summary>
    Cancelled,
}
