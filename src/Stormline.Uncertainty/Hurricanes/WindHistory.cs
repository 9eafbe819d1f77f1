namespace Stormline.Uncertainty.Hurricanes;

/// <summary>
/// The wind at the feeder, hour by hour from the start of a storm to its end. Empty if the storm misses it.
/// </summary>
/// <param name="GustsMph">Each hour's expected highest gust.</param>
/// <param name="GustSpread">The standard deviation of one pole's gust, as a share of the expected one.</param>
internal sealed record WindHistory(IReadOnlyList<double> GustsMph, double GustSpread)
{
    private const int LooksPerHour = 4;

    public int Hours => GustsMph.Count;

    public double PeakGustMph { get; } = GustsMph.DefaultIfEmpty().Max();

    /// <summary>Follows any storm, given its gradient wind at the feeder at each time between two hours.</summary>
    public static WindHistory Follow(Func<double, double> gradientMs, double fromHour, double toHour, WindOptions wind)
    {
        var sustainedMs = Enumerable
            .Range(0, (int)((toHour - fromHour) * LooksPerHour) + 1)
            .Select(look => wind.SurfaceFactor * gradientMs(fromHour + ((double)look / LooksPerHour)))
            .ToList();

        // The calm of the eye lies between the first strong wind and the last, and is part of the storm.
        var first = sustainedMs.FindIndex(wind.IsStormForce);
        var storm = first < 0 ? [] : sustainedMs[first..(sustainedMs.FindLastIndex(wind.IsStormForce) + 1)];
        return new WindHistory(
            [.. storm.Chunk(LooksPerHour).Select(hour => hour.Max() * wind.GustFactor / SpeedUnits.MsPerMph)],
            wind.GustSpread
        );
    }
}
