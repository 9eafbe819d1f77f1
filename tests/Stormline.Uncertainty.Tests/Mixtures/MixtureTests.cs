using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Stormline.Uncertainty.Mixtures;

namespace Stormline.Uncertainty.Tests.Mixtures;

public class MixtureTests
{
    private static readonly (double Weight, double[] Mean, Matrix<double> Covariance)[] Parts =
    [
        (0.3, [0, 1, 2], Matrix<double>.Build.DenseOfRowArrays([1, 0.6, 0.2], [0.6, 2, -0.5], [0.2, -0.5, 1.5])),
        (0.7, [3, -2, 5], Matrix<double>.Build.DenseOfRowArrays([2, -0.8, 0.9], [-0.8, 1, 0.1], [0.9, 0.1, 3])),
    ];

    private static readonly GaussianMixture Mixture = new([
        .. Parts.Select(part => Component.Of(Math.Log(part.Weight), part.Mean, part.Covariance)),
    ]);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void ConditioningOnOneOfTwoVariablesMatchesTheClosedForm(int known)
    {
        const double Value = 0.7;
        var densities = Array.ConvertAll(Parts, part =>
            part.Weight * Normal.PDF(part.Mean[known], Math.Sqrt(part.Covariance[known, known]), Value)
        );

        var last = Mixture.GivenSome(known == 0 ? [Value, null] : [null, Value]).Sum([1]);

        foreach (var (index, (_, mean, covariance)) in Parts.Index())
        {
            var slope = covariance[2, known] / covariance[known, known];
            Assert.Equal(densities[index] / densities.Sum(), last.Components[index].Weight, 1e-12);
            Assert.Equal(mean[2] + (slope * (Value - mean[known])), last.Components[index].Mean, 1e-12);
            Assert.Equal(
                Math.Sqrt(covariance[2, 2] - (slope * covariance[2, known])),
                last.Components[index].Deviation,
                1e-12
            );
        }
    }

    [Fact]
    public void ConditioningStepByStepMatchesTheFormulaWithAnInverse()
    {
        var seen = Vector<double>.Build.Dense([1.2, -0.4]);

        var last = Mixture.Given([seen[0]]).Given([seen[1]]).Sum([1]);

        foreach (var (index, (_, mean, covariance)) in Parts.Index())
        {
            var cross = covariance.Row(2, 0, 2);
            var slopes = covariance.SubMatrix(0, 2, 0, 2).Inverse() * cross;
            Assert.Equal(
                mean[2] + (slopes * (seen - Vector<double>.Build.Dense(mean[..2]))),
                last.Components[index].Mean,
                1e-12
            );
            Assert.Equal(Math.Sqrt(covariance[2, 2] - (slopes * cross)), last.Components[index].Deviation, 1e-12);
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void AConditionalSumsQuantileMatchesSampling(double share)
    {
        var sums = Samples(300_000)
            .Where(sample => Math.Abs(sample[0] - 1.2) < 0.1)
            .Select(sample => (2 * sample[1]) + sample[2])
            .ToList();

        var quantile = Mixture.Given([1.2]).Sum([2, 1]).Quantile(share);

        var sampledShare = sums.Count(sum => sum < quantile) / (double)sums.Count;
        Assert.Equal(share, sampledShare, 4 * Math.Sqrt(share * (1 - share) / sums.Count));
    }

    [Fact]
    public void OneGaussiansQuantileIsTheTextbookOne() =>
        Assert.Equal(10 - (1.2815515655 * 2), new ScalarMixture([new(1, 10, 2)]).Quantile(0.1), 1e-9);

    [Fact]
    public void AValueFarFromEveryComponentLeavesUsableWeights()
    {
        var far = Mixture.Given([1e4]).Sum([1]);

        Assert.Equal([0, 1], far.Components.Select(component => component.Weight));
        Assert.Equal(0.1, far.Cdf(far.Quantile(0.1)), 1e-9);
    }

    [Fact]
    public void FittingRecoversTheMixtureThatWasSampled()
    {
        var fitted = MixtureFit.Fit(Samples(20_000), 2, 1e-6, new Random(1), TestContext.Current.CancellationToken);

        foreach (
            var (found, (weight, mean, covariance)) in fitted
                .Components.OrderBy(component => component.Mean[0])
                .Zip(Parts)
        )
        {
            Assert.Equal(weight, Math.Exp(found.LogWeight), 0.02);
            Assert.Equal(mean, found.Mean, (expected, actual) => Math.Abs(expected - actual) < 0.1);
            Assert.Equal(Math.Sqrt(covariance.Enumerate().Sum()), found.Sum([1, 1, 1]).Deviation, 0.1);
        }
    }

    [Fact]
    public void OneComponentHasTheSamplesMeanAndVariancePlusTheFloor()
    {
        var samples = Samples(500);

        var first = MixtureFit
            .Fit(samples, 1, 0.25, new Random(1), TestContext.Current.CancellationToken)
            .Sum([1])
            .Components.Single();

        Assert.Equal(samples.Average(sample => sample[0]), first.Mean, 1e-10);
        Assert.Equal(
            samples.Select(sample => sample[0]).PopulationVariance() + 0.25,
            first.Deviation * first.Deviation,
            1e-10
        );
    }

    [Fact]
    public void IdenticalSamplesGiveOneComponent()
    {
        double[][] samples = [.. Enumerable.Repeat(new double[] { 0, 0.5 }, 20)];

        var fitted = MixtureFit.Fit(samples, 4, 1e-6, new Random(1), TestContext.Current.CancellationToken);

        Assert.Equal([0, 0.5], Assert.Single(fitted.Components).Mean);
    }

    private static List<double[]> Samples(int count)
    {
        var random = new Random(7);
        var factors = Array.ConvertAll(Parts, part => part.Covariance.Cholesky().Factor);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => random.NextDouble() < Parts[0].Weight ? 0 : 1)
                .Select(part =>
                    (
                        Vector<double>.Build.Dense(Parts[part].Mean)
                        + (factors[part] * Vector<double>.Build.Dense(3, _ => Normal.Sample(random, 0, 1)))
                    ).ToArray()
                ),
        ];
    }
}
