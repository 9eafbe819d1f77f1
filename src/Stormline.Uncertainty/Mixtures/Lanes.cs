using System.Numerics;

namespace Stormline.Uncertainty.Mixtures;

/// <summary>
/// The two inner loops, on the processor's vectors and in a fixed order. Those of <c>TensorPrimitives</c> change in
/// their last digit from run to run, which is enough to tip a plan.
/// </summary>
internal static class Lanes
{
    /// <summary>Over the length of the first.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var (lanes, index, sum) = (Vector<double>.Zero, 0, 0.0);
        for (; index + Vector<double>.Count <= left.Length; index += Vector<double>.Count)
        {
            lanes += new Vector<double>(left[index..]) * new Vector<double>(right[index..]);
        }

        for (; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            sum += lanes[lane];
        }

        return sum;
    }

    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> added)
    {
        var index = 0;
        for (; index + Vector<double>.Count <= added.Length; index += Vector<double>.Count)
        {
            (new Vector<double>(target[index..]) + (factor * new Vector<double>(added[index..]))).CopyTo(
                target[index..]
            );
        }

        for (; index < added.Length; index++)
        {
            target[index] += factor * added[index];
        }
    }
}
