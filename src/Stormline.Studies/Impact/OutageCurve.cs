namespace Stormline.Studies.Impact;

/// <summary>From this hour until the next step, this share of the customers is out.</summary>
internal readonly record struct OutageStep(double Hour, double Share);

/// <summary>The share of customers out through one storm. It is 0 before the first step, and in the last.</summary>
internal sealed class OutageCurve
{
    private const double Tolerance = 1e-9;

    private readonly IReadOnlyList<OutageStep> steps;
    private readonly int peak;

    /// <param name="steps">In the order of time, each at an hour of its own.</param>
    public OutageCurve(IReadOnlyList<OutageStep> steps)
    {
        this.steps = steps;
        PeakShare = steps.Select(step => step.Share).DefaultIfEmpty().Max();
        peak = steps.TakeWhile(step => step.Share < PeakShare - Tolerance).Count();
    }

    public double PeakShare { get; }

    /// <summary>The hours without supply of the average customer.</summary>
    public double HoursOut => steps.Zip(steps.Skip(1), (step, next) => step.Share * (next.Hour - step.Hour)).Sum();

    /// <summary>The curve of several equal feeders together.</summary>
    public static OutageCurve MeanOf(IReadOnlyList<OutageCurve> curves)
    {
        var changes = curves
            .SelectMany(curve =>
                curve.steps.Select(
                    (step, index) => (step.Hour, By: step.Share - (index == 0 ? 0 : curve.steps[index - 1].Share))
                )
            )
            .GroupBy(change => change.Hour, change => change.By / curves.Count)
            .OrderBy(same => same.Key);
        var share = 0.0;
        return new([.. changes.Select(same => new OutageStep(same.Key, Tidy(share += same.Sum())))]);
    }

    /// <summary>A share without the dust that sums leave.</summary>
    public static double Tidy(double share) => share < Tolerance ? 0 : Math.Min(share, 1);

    /// <summary>The hours at which a result tells the share out: each of the first day, and then ever fewer.</summary>
    public static IEnumerable<double> Clock()
    {
        for (var (hour, step) = (0.0, 1.0); ; hour += step)
        {
            yield return hour;
            step *= hour >= 24 * step ? 2 : 1;
        }
    }

    /// <summary>From when the peak is first reached until at most this part of it is out. 0 if no one is.</summary>
    public double HoursTo(double partOfPeak) =>
        PeakShare == 0
            ? 0
            : steps.Skip(peak).First(step => step.Share <= (partOfPeak * PeakShare) + Tolerance).Hour
                - steps[peak].Hour;

    /// <summary>The share at each hour of the <see cref="Clock"/>, until all are back.</summary>
    public IEnumerable<double> OnTheClock()
    {
        var passed = 0;
        foreach (var hour in Clock().TakeWhile(hour => steps.Count > 0 && hour < steps[^1].Hour))
        {
            while (steps[passed].Hour <= hour)
            {
                passed++;
            }

            yield return passed == 0 ? 0 : steps[passed - 1].Share;
        }
    }
}
