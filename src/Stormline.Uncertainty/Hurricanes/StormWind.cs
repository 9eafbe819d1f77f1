namespace Stormline.Uncertainty.Hurricanes;

/// <summary>One storm's wind at every line of a feeder, on one clock.</summary>
internal sealed class StormWind
{
    public const int LooksPerHour = 4;

    private readonly WindCells cells;
    private readonly WindHistory[] histories;

    /// <param name="gradientMs">The gradient wind at a look, counted from 0, and a place on the feeder.</param>
    public StormWind(Func<int, Offset, double> gradientMs, int looks, WindCells cells, WindOptions wind)
    {
        var sustainedMs = cells
            .Middles.Select(place =>
                Enumerable.Range(0, looks).Select(look => wind.SurfaceFactor * gradientMs(look, place)).ToArray()
            )
            .ToArray();
        var highestMs = Enumerable.Range(0, looks).Select(look => sustainedMs.Max(cell => cell[look])).ToList();
        var stormMs = wind.StormMs(highestMs.DefaultIfEmpty().Max());

        // The calm of the eye lies between the first strong wind and the last, and is part of the storm.
        var (first, last) = (highestMs.FindIndex(ms => ms >= stormMs), highestMs.FindLastIndex(ms => ms >= stormMs));
        FirstLook = first < 0 ? null : first;
        this.cells = cells;
        histories = Array.ConvertAll(sustainedMs, cell => new WindHistory(
            [
                .. cell[Math.Max(0, first)..(last + 1)]
                    .Chunk(LooksPerHour)
                    .Select(hour => hour.Max() * wind.GustFactor / SpeedUnits.MsPerMph),
            ],
            wind.GustSpread
        ));
    }

    /// <summary>The look at which hour 0 starts. Null if the storm misses the feeder.</summary>
    public int? FirstLook { get; }

    public WindHistory AtCentre => histories[0];

    /// <summary>From when the storm reaches any part of the feeder until it has left all of it.</summary>
    public int Hours => AtCentre.Hours;

    /// <summary>At the feeder's centre.</summary>
    public double PeakGustMph => AtCentre.PeakGustMph;

    /// <summary>Lines that lie close together get the same object.</summary>
    public WindHistory At(int line) => histories[cells.CellOf(line)];
}
