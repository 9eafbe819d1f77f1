using static System.FormattableString;

namespace Stormline.Optimization.Progress;

internal enum Sense
{
    Minimise,
    Maximise,
}

/// <summary>How an objective and its bound are compared.</summary>
/// <param name="Absolute">They count as equal when they lie within this, or within a millionth of each other.</param>
internal sealed record GapRule(Sense Sense, double Absolute = GapRule.DefaultAbsolute)
{
    public const double DefaultAbsolute = 1e-6;

    private const double Rounding = 1e-6;

    public static GapRule Minimising { get; } = new(Sense.Minimise);

    public static GapRule Maximising { get; } = new(Sense.Maximise);

    private int Sign => Sense == Sense.Minimise ? 1 : -1;

    /// <summary>
    /// How much better than the objective the bound is, as a share of it. Negative when they have crossed. Null when
    /// either is missing, or only the objective is 0.
    /// </summary>
    public double? Between(double? objective, double? bound) =>
        AreEqual(objective, bound) ? 0
        : objective is { } value and not 0 ? Sign * (value - bound) / Math.Abs(value)
        : null;

    /// <summary>A bound may pass the objective by rounding. More than that is a fault, and stays visible.</summary>
    public double? Settled(double? bound, double? objective) =>
        Sign * (bound - objective) > 0 && AreEqual(objective, bound) ? objective : bound;

    /// <summary>Says that a plan beats the bound on every plan. Null when the two agree.</summary>
    public string? Fault(double? objective, double? bound) =>
        Sign * (bound - objective) > 0 && !AreEqual(objective, bound)
            ? Invariant($"The bound {bound:G10} has crossed the objective {objective:G10}, so one of them is wrong. ")
                + "This is a fault in the solve, and its result is withheld."
            : null;

    public double? BestObjective(IEnumerable<double?> objectives) => Sign * objectives.Min(value => Sign * value);

    public double? TightestBound(IEnumerable<double?> bounds) => Sign * bounds.Max(value => Sign * value);

    private bool AreEqual(double? objective, double? bound) =>
        (objective, bound) is ({ } value, { } limit)
        && Math.Abs(value - limit) <= Math.Max(Absolute, Rounding * Math.Max(Math.Abs(value), Math.Abs(limit)));
}
