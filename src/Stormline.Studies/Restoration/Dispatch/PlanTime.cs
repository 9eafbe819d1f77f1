using Stormline.Optimization.Progress;

namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>How long each plan of a day, or of an instruction, may take.</summary>
/// <param name="deadline">Given, the plans share its time, so that all are made by then.</param>
internal sealed class PlanTime(double stepSeconds, Deadline? deadline = null, int plans = 0)
{
    // The first plans of an outage are the hardest, and most end well within their time.
    private const double Shares = 3;

    // Less is gone before a solver has begun.
    private const double LeastSeconds = 0.02;

    /// <summary>Whether some plan got less than a step's time.</summary>
    public bool IsShort { get; private set; }

    public double Next()
    {
        var share = deadline is null ? stepSeconds : deadline.SecondsLeft * Shares / (Math.Max(1, plans--) + Shares);
        IsShort |= share < stepSeconds;
        return share < LeastSeconds ? 0 : Math.Min(share, stepSeconds);
    }
}
