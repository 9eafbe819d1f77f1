using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Uncertainty.Mixtures;

/// <summary>Fits a Gaussian mixture by expectation-maximisation.</summary>
internal sealed class MixtureFit
{
    private const int MostIterations = 40;
    private const double LeastGainPerSample = 1e-3;

    // A component that explains less than this many samples is dropped.
    private const double LeastSupport = 2;

    private readonly double floor;

    // By variable and then by sample, so that the inner loops run over long vectors.
    private readonly double[][] data;
    private readonly double[][] scratch;

    private MixtureFit(IReadOnlyList<double[]> samples, double floor)
    {
        this.floor = floor;
        data = [.. samples[0].Select((_, j) => samples.Select(sample => sample[j]).ToArray())];
        scratch = [.. data.Select(_ => new double[samples.Count])];
    }

    /// <param name="components">The most that the mixture has. It has fewer if the samples are too few.</param>
    /// <param name="floor">Added to every variance. Above 0, so constant and repeated variables do no harm.</param>
    public static GaussianMixture Fit(
        IReadOnlyList<double[]> samples,
        int components,
        double floor,
        Random random,
        CancellationToken cancellation = default
    )
    {
        var fit = new MixtureFit(samples, floor);
        var shares = FirstShares(samples, components, random);
        var before = double.NegativeInfinity;
        for (var iteration = 1; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var least = Math.Min(LeastSupport, shares.Max(share => share.Sum()));
            var mixture = GaussianMixture.Normalised([
                .. shares.Where(share => share.Sum() >= least).Select(fit.Maximise),
            ]);
            (shares, var logLikelihood) = fit.Expect(mixture);
            if (iteration == MostIterations || Math.Abs(logLikelihood - before) < LeastGainPerSample * samples.Count)
            {
                return mixture;
            }

            before = logLikelihood;
        }
    }

    // The seeding of k-means++: each sample starts with the nearest of a few that lie far apart.
    private static double[][] FirstShares(IReadOnlyList<double[]> samples, int components, Random random)
    {
        var nearest = samples.Select(_ => (Component: 0, Squared: double.PositiveInfinity)).ToArray();
        for (var component = 0; component < components && nearest.Any(near => near.Squared > 0); component++)
        {
            var seed = samples[
                component == 0
                    ? random.Next(samples.Count)
                    : Categorical.Sample(random, [.. nearest.Select(near => near.Squared)])
            ];
            foreach (var (index, sample) in samples.Index())
            {
                var squared = Distance.SSD(sample, seed);
                nearest[index] = squared < nearest[index].Squared ? (component, squared) : nearest[index];
            }
        }

        return
        [
            .. Enumerable
                .Range(0, components)
                .Select(own => Array.ConvertAll(nearest, near => near.Component == own ? 1.0 : 0)),
        ];
    }

    /// <param name="shares">How much of each sample the component explains.</param>
    private Component Maximise(double[] shares)
    {
        var support = shares.Sum();
        var mean = Array.ConvertAll(data, values => Lanes.Dot(values, shares) / support);

        // Squares of tiny shares would be subnormal numbers, which are slow.
        var roots = Array.ConvertAll(shares, share => share < 1e-30 ? 0 : Math.Sqrt(share / support));
        var covariance = Matrix<double>.Build.Dense(data.Length, data.Length);
        for (var i = 0; i < data.Length; i++)
        {
            var (values, deviations) = (data[i], scratch[i]);
            for (var sample = 0; sample < values.Length; sample++)
            {
                deviations[sample] = roots[sample] * (values[sample] - mean[i]);
            }

            for (var j = 0; j <= i; j++)
            {
                covariance[i, j] = covariance[j, i] = Lanes.Dot(scratch[i], scratch[j]) + (i == j ? floor : 0);
            }
        }

        return Component.Of(Math.Log(support), mean, covariance);
    }

    private (double[][] Shares, double LogLikelihood) Expect(GaussianMixture mixture)
    {
        double[][] logs = [.. mixture.Components.Select(LogDensities)];
        double[] totals =
        [
            .. logs[0].Select((_, sample) => GaussianMixture.LogSumExp(Array.ConvertAll(logs, log => log[sample]))),
        ];
        var shares = Array.ConvertAll(logs, log => log.Zip(totals, (own, total) => Math.Exp(own - total)).ToArray());
        return (shares, totals.Sum());
    }

    // Up to a constant. This is Component.Given, for all the samples at once.
    private double[] LogDensities(Component component)
    {
        var squares = new double[data[0].Length];
        for (var i = 0; i < data.Length; i++)
        {
            var surprises = scratch[i];
            Array.Fill(surprises, -component.Mean[i]);
            Lanes.AddScaled(surprises, 1, data[i]);
            for (var j = 0; j < i; j++)
            {
                Lanes.AddScaled(surprises, -component.Factor[j][i - j], scratch[j]);
            }

            var scale = 1 / component.Factor[i][0];
            for (var sample = 0; sample < squares.Length; sample++)
            {
                surprises[sample] *= scale;
                squares[sample] += surprises[sample] * surprises[sample];
            }
        }

        var logScale = component.LogWeight - component.Factor.Sum(column => Math.Log(column[0]));
        return Array.ConvertAll(squares, square => logScale - (square / 2));
    }
}
