namespace Stormline.Uncertainty.Copulas;

/// <summary>A forecast whose error is normal, cut off at nothing and at the most that can be.</summary>
/// <param name="Spread">The error's standard deviation, as a share of the forecast.</param>
internal readonly record struct PowerForecast(double Value, double Spread, double Most = double.PositiveInfinity)
{
    /// <summary>The outcome whose rank is that of this standard normal score.</summary>
    public double At(double score) => Math.Clamp(Value * (1 + (Spread * score)), 0, Most);
}

/// <summary>A Gaussian copula with the same correlation, from 0 to 1, between any two errors.</summary>
internal sealed class GaussianCopula(double correlation)
{
    private readonly double sharedWeight = Math.Sqrt(correlation);
    private readonly double ownWeight = Math.Sqrt(1 - correlation);

    /// <summary>One outcome of each forecast. A shared factor gives the correlation, with no matrix.</summary>
    public double[] Draw(IReadOnlyList<PowerForecast> forecasts, Random random)
    {
        var shared = sharedWeight * random.NextNormal();
        return [.. forecasts.Select(forecast => forecast.At(shared + (ownWeight * random.NextNormal())))];
    }
}
