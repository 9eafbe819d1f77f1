using Stormline.Optimization.Progress;
using static System.FormattableString;

namespace Stormline.Studies.Results;

/// <summary>What a result must say before anything else: how its run fell short.</summary>
internal static class Shortfalls
{
    /// <summary>A short sentence, for a headline.</summary>
    public static string? CutShort(StopReason? reason) =>
        reason switch
        {
            StopReason.Time => "Cut short by the time limit.",
            StopReason.Iterations => "Cut short by the iteration limit.",
            StopReason.Cancelled => "Cut short: the study was cancelled.",
            _ => null,
        };

    public static IEnumerable<string> Warnings(StopReason? cutShort, double? gap, Mishaps mishaps)
    {
        if (CutShort(cutShort) is { } sentence)
        {
            var proof = gap is { } share ? Invariant($", proven within {100 * share:0.##}% of the best") : "";
            var remedy = cutShort switch
            {
                StopReason.Time => " Raise solve.timeLimitSeconds to go further.",
                StopReason.Iterations => " Raise solve.maxIterations to go further.",
                _ => "",
            };
            yield return $"{sentence} This is the best that was found until then{proof}.{remedy}";
        }

        if (mishaps.TimedOutScores > 0)
        {
            yield return Invariant($"{mishaps.TimedOutScores} score{(mishaps.TimedOutScores > 1 ? "s" : "")} ")
                + "of a plan in a scenario timed out. Such a plan was passed over, or priced by the best way "
                + "to run the feeder that had been found, which can cost more than the best there is.";
        }

        if (mishaps.FailedSolves > 0)
        {
            yield return Invariant($"The solver ended abnormally in {mishaps.FailedSolves} of its solves, ")
                + "which gave neither a plan nor a bound. Costs or ratings of very different sizes can cause this.";
        }
    }
}
