namespace Stormline.Uncertainty.Poles;

/// <summary>
/// A pole that has decayed as the class 1 poles of Darestani and Shafieezadeh (2019) do. Their youngest, at 25 years,
/// counts as new, and decay stops at their oldest.
/// </summary>
internal sealed class AgedPole : IFragility
{
    private static readonly (double Years, double MedianMph, double Dispersion)[] Published =
    [
        (25, 183, 0.20),
        (50, 165, 0.26),
        (75, 126, 0.40),
    ];

    private readonly IFragility whenNew;
    private readonly double medianShare;
    private readonly double addedDispersion;

    private AgedPole(IFragility whenNew, double years)
    {
        var (from, to) = years <= Published[1].Years ? (Published[0], Published[1]) : (Published[1], Published[2]);
        var along = Math.Min(1, (years - from.Years) / (to.Years - from.Years));
        this.whenNew = whenNew;
        medianShare = double.Lerp(from.MedianMph, to.MedianMph, along) / Published[0].MedianMph;
        addedDispersion = double.Lerp(from.Dispersion, to.Dispersion, along) - Published[0].Dispersion;
    }

    public static IFragility Of(IFragility whenNew, double years) =>
        years <= Published[0].Years ? whenNew : new AgedPole(whenNew, years);

    // The wider spread must not make the best poles stronger than they were when new.
    public double FailureGustMph(double rank, double spanFt) =>
        whenNew.FailureGustMph(rank, spanFt) * Math.Min(1, medianShare * Math.Exp(addedDispersion * rank));
}
