using OxyPlot;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;

namespace Stormline.Reports.Tests.Maps;

public sealed class MapLayoutTests
{
    private static (List<MapBus> Buses, List<MapLine> Lines) RandomTree(int count, int seed)
    {
        var random = new Random(seed);
        var buses = Enumerable.Range(0, count).Select(bus => new MapBus(Words.Number(bus), null, null)).ToList();
        int ParentOf(int bus) => random.NextDouble() < 0.7 ? bus - 1 : random.Next(bus);
        return (buses, [.. Enumerable.Range(1, count - 1)
            .Select(bus => new MapLine(buses[ParentOf(bus)].Name, buses[bus].Name, "line"))]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void InADiagramNoBusesCoincideAndNoLinesCross(int seed)
    {
        var (buses, lines) = RandomTree(300, seed);

        var layout = new MapLayout(buses, lines);

        // Every line spans one column, so two cross only if they swap their order within it.
        var spans = lines.Select(line => (From: layout[line.From], To: layout[line.To])).ToList();
        Assert.Distinct(layout.Points);
        Assert.All(spans, span => Assert.Equal(1, span.To.X - span.From.X));
        Assert.All(spans, a => Assert.DoesNotContain(
            spans,
            b => a.From.X == b.From.X && (a.From.Y - b.From.Y) * (a.To.Y - b.To.Y) < 0));
    }

    [Fact]
    public void ABusWithoutCoordinatesGoesBetweenOrBesideItsNeighbours()
    {
        var layout = new MapLayout(
            [new("a", 0, 0), new("mid", null, null), new("b", 100, 40), new("spur", null, null)],
            [new("a", "mid"), new("MID", "b"), new("b", "spur")]);

        Assert.Equal(new DataPoint(50, 20), layout["mid"]);
        Assert.InRange(double.Hypot(layout["spur"].X - 100, layout["spur"].Y - 40), 1, 15);
    }

    [Fact]
    public void DegreesKeepTheirProportionsAndABusAtZeroIsUnplaced()
    {
        var layout = new MapLayout(
            [new("a", 10, 60), new("b", 10.02, 60), new("c", 10, 60.01), new("d", 0, 0)],
            [new("a", "b"), new("a", "c"), new("c", "d")]);

        Assert.Equal(layout["c"].Y - layout["a"].Y, layout["b"].X - layout["a"].X, 1e-9);
        Assert.Equal(60.01, layout["d"].Y, 0.01);
    }

    [Fact]
    public void AMapOfFiveThousandBusesStaysSmall()
    {
        var (buses, lines) = RandomTree(5000, 1);

        var map = new FeederMap(new MapLayout(buses, lines)).Lines("Line", new Stroke(Palette.Grey), lines)
            .ToHtml("Feeder").ToString();

        Assert.Equal(lines.Count, map.Count(letter => letter == 'M') - 1);
        Assert.InRange(map.Length, 0, 200_000);
    }
}
