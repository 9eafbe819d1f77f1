using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Admm;

/// <summary>
/// One party's binaries in projected ADMM. It solves with them relaxed, and is drawn to their rounded copies.
/// </summary>
/// <param name="Offsets">The scaled multipliers: the sum of what rounding has left over.</param>
internal sealed record Projection(double[] Rounded, double[] Offsets)
{
    public static Projection Of(double[] relaxed) =>
        new(Array.ConvertAll(relaxed, Math.Round), new double[relaxed.Length]);

    public Projection After(double[] relaxed)
    {
        var rounded = relaxed.Select((value, index) => value + Offsets[index] > 0.5 ? 1.0 : 0).ToArray();
        return new Projection(rounded, [.. relaxed.Select((value, index) => Offsets[index] + value - rounded[index])]);
    }

    /// <param name="weights">By binary, what a change of 1 amounts to on the scale of the shared values.</param>
    public Expression Cost(
        LinearModel model,
        IReadOnlyList<Expression> relaxed,
        IReadOnlyList<double> weights,
        double penalty
    ) =>
        new Pull(
            [.. Rounded.Select((value, index) => weights[index] * (value - Offsets[index]))],
            new double[Rounded.Length],
            penalty
        ).Cost(model, [.. relaxed.Select((value, index) => weights[index] * value)]);
}
