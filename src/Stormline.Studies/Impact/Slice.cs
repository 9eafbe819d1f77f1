using Stormline.Optimization.Progress;

namespace Stormline.Studies.Impact;

/// <summary>
/// A piece of work on numbered items. It takes every <paramref name="Stride"/>th, so that pieces are alike in effort.
/// </summary>
internal sealed record Slice(int First, int Stride, int Total, double Seconds)
{
    private const int MostSlices = 16;

    // The rest is kept for the result and its report.
    private const double ShareOfTimeLeft = 0.85;

    public static double SecondsLeft(ImpactRequest request, RoundFacts facts) =>
        ShareOfTimeLeft * Math.Max(0, request.Solve.TimeLimitSeconds - facts.Standing.Seconds);

    /// <summary>The slices do not depend on the workers, so neither do the sums that are made of them.</summary>
    public static List<Slice> Of(int total, int leastEach, double seconds, RoundFacts facts)
    {
        var count = Math.Clamp(total / leastEach, 1, MostSlices);
        var each = Math.Min(seconds / facts.Turns(count), facts.LongestWorkSeconds ?? seconds);
        return [.. Enumerable.Range(0, count).Select(first => new Slice(first, count, total, each))];
    }

    /// <summary>Its first number, and then the others for as long as it has time.</summary>
    public IEnumerable<int> Numbers(CancellationToken cancellation)
    {
        using var deadline = new Deadline(Seconds, cancellation);
        for (var number = First; number < Total && (number == First || !deadline.HasPassed); number += Stride)
        {
            yield return number;
        }
    }

    public string Label(string items) => $"{items} {First + 1}, {First + Stride + 1} and so on";
}
