namespace Stormline.Optimization.Progress;

/// <summary>What the orchestrator knows when a round is planned.</summary>
/// <param name="Stop">Set once solving must end. The study then only wraps up, and at once if it was cancelled.</param>
/// <param name="Slots">How many pieces of work are expected to run at once.</param>
/// <param name="LongestWorkSeconds">The host's limit on one piece of work, if it has one.</param>
internal sealed record RoundFacts(Standing Standing, StopReason? Stop, int Slots, double? LongestWorkSeconds)
{
    /// <summary>How many of a round's pieces run one after the other in a slot.</summary>
    public int Turns(int pieces) => Math.Max(1, (pieces + Slots - 1) / Slots);
}
