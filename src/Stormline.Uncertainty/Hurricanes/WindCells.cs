namespace Stormline.Uncertainty.Hurricanes;

/// <summary>Squares of the map. The lines in one square share the wind at its middle.</summary>
internal sealed class WindCells
{
    // Outside the eye, the wind changes by some 2% at most over the kilometre from a square's middle to its edge.
    private const double LeastSideKm = 2;
    private const int MostCells = 100;

    private readonly int[] cellOfLine;

    /// <param name="lines">Where each line stands, from the feeder's centre.</param>
    public WindCells(IReadOnlyList<Offset> lines)
    {
        var sideKm = LeastSideKm;
        while (lines.Select(Middle).Distinct().Count() > MostCells)
        {
            sideKm *= 2;
        }

        var middles = lines.Select(Middle).Prepend(default).Distinct().ToList();
        cellOfLine = [.. lines.Select(line => middles.IndexOf(Middle(line)))];
        Middles = middles;

        Offset Middle(Offset line) =>
            new(sideKm * Math.Round(line.EastKm / sideKm), sideKm * Math.Round(line.NorthKm / sideKm));
    }

    /// <summary>For the wind at one place.</summary>
    public static WindCells CentreOnly { get; } = new([]);

    /// <summary>The first is the feeder's centre.</summary>
    public IReadOnlyList<Offset> Middles { get; }

    public int CellOf(int line) => cellOfLine[line];
}
