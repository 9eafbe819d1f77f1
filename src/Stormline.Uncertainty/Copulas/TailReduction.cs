namespace Stormline.Uncertainty.Copulas;

/// <summary>
/// Scenario reduction that keeps the tail. A group of scenarios becomes its mean, with the group's probability.
/// For a linear loss that never raises the CVaR, and for the loss that ranked them it leaves the CVaR as it was.
/// </summary>
internal static class TailReduction
{
    /// <summary>At most <paramref name="count"/> groups of equally likely scenarios, the worst first.</summary>
    /// <param name="alpha">The worst <c>1 - alpha</c> of the scenarios get three quarters of the groups.</param>
    public static List<int[]> Groups(IReadOnlyList<double> losses, int count, double alpha)
    {
        var worstFirst = Enumerable.Range(0, losses.Count).OrderByDescending(scenario => losses[scenario]).ToArray();
        if (count >= losses.Count || count == 1)
        {
            return [.. Split(worstFirst, count)];
        }

        var tailSize = Math.Clamp((int)Math.Ceiling(((1 - alpha) * losses.Count) - 1e-9), 1, losses.Count);
        var tailGroups = Math.Min(tailSize, 3 * count / 4);
        return [.. Split(worstFirst[..tailSize], tailGroups), .. Split(worstFirst[tailSize..], count - tailGroups)];
    }

    private static IEnumerable<int[]> Split(int[] scenarios, int parts) =>
        Enumerable
            .Range(0, parts)
            .Select(part => scenarios[(part * scenarios.Length / parts)..((part + 1) * scenarios.Length / parts)])
            .Where(group => group.Length > 0);
}
