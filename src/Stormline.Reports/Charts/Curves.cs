namespace Stormline.Reports.Charts;

/// <summary>The points of common curves, for <see cref="Chart.Steps"/>.</summary>
internal static class Curves
{
    /// <summary>Values that each hold for one step, with the end of the last.</summary>
    public static IEnumerable<(double X, double Y)> Held(IEnumerable<(double Start, double Value)> steps, double length)
    {
        var all = steps.ToList();
        return all.Concat(all.TakeLast(1).Select(last => (last.Start + length, last.Value)));
    }

    /// <summary>The chance of each value or a lower one, rising from 0.</summary>
    public static IEnumerable<(double X, double Y)> Cumulative(IEnumerable<(double Value, double Probability)> outcomes)
    {
        var chance = 0.0;
        foreach (var (value, probability) in outcomes.Order())
        {
            yield return (value, chance);
            yield return (value, chance += probability);
        }
    }
}
