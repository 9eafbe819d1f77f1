using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Uncertainty.Mixtures;

/// <summary>One Gaussian of a mixture.</summary>
/// <param name="Factor">
/// The columns of the covariance's Cholesky factor, each from the diagonal down. Column j is what the surprise in
/// variable j does to that variable and all later ones, so conditioning on the first variables needs no inverse.
/// </param>
internal sealed record Component(double LogWeight, double[] Mean, double[][] Factor)
{
    public static Component Of(double logWeight, double[] mean, Matrix<double> covariance)
    {
        var lower = covariance.Cholesky().Factor;
        return new(logWeight, mean, [.. mean.Select((_, j) => lower.Column(j, j, mean.Length - j).ToArray())]);
    }

    /// <summary>The later variables, given the first ones. The weight is multiplied by their density.</summary>
    public Component Given(ReadOnlySpan<double> first)
    {
        var (logWeight, mean) = (LogWeight, Mean.ToArray());
        for (var j = 0; j < first.Length; j++)
        {
            var surprise = (first[j] - mean[j]) / Factor[j][0];
            logWeight -= (surprise * surprise / 2) + Math.Log(Factor[j][0]) + Constants.LogSqrt2Pi;
            Lanes.AddScaled(mean.AsSpan(j), surprise, Factor[j]);
        }

        return new(logWeight, mean[first.Length..], Factor[first.Length..]);
    }

    /// <summary>Only these variables, in this order.</summary>
    public Component Marginal(IReadOnlyList<int> variables)
    {
        var rows = Matrix<double>.Build.Dense(variables.Count, Mean.Length, (i, j) =>
            variables[i] < j ? 0 : Factor[j][variables[i] - j]
        );
        return Of(LogWeight, [.. variables.Select(variable => Mean[variable])], rows.TransposeAndMultiply(rows));
    }

    /// <summary>A weighted sum of the first variables.</summary>
    public ScalarComponent Sum(ReadOnlySpan<double> coefficients)
    {
        double mean = 0,
            variance = 0;
        for (var j = 0; j < coefficients.Length; j++)
        {
            var effect = Lanes.Dot(coefficients[j..], Factor[j]);
            mean += coefficients[j] * Mean[j];
            variance += effect * effect;
        }

        return new ScalarComponent(Math.Exp(LogWeight), mean, Math.Sqrt(variance));
    }
}
