namespace Stormline.Uncertainty.Hurricanes;

/// <summary>
/// The wind at one place, hour by hour from the start of a storm to its end. Empty if the storm misses the feeder.
/// </summary>
/// <param name="GustsMph">Each hour's expected highest gust.</param>
/// <param name="GustSpread">The standard deviation of one pole's gust, as a share of the expected one.</param>
internal sealed record WindHistory(IReadOnlyList<double> GustsMph, double GustSpread)
{
    public int Hours => GustsMph.Count;

    public double PeakGustMph { get; } = GustsMph.DefaultIfEmpty().Max();
}
