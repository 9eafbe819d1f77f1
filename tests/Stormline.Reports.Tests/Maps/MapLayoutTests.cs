using OxyPlot;
using Stormline.Reports.Maps;
using Stormline.Studies.Networks;

namespace Stormline.Reports.Tests.Maps;

public sealed class MapLayoutTests
{
    private static FeederOutline RandomTree(int count, int seed)
    {
        var random = new Random(seed);
        int ParentOf(int bus) => random.NextDouble() < 0.7 ? bus - 1 : random.Next(bus);
        return Outlines.Of(
            Enumerable.Range(0, count).Select(bus => ($"{bus}", (double?)null, (double?)null)),
            Enumerable.Range(1, count - 1).Select(bus => ($"{ParentOf(bus)}", $"{bus}"))
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void InADiagramNoBusesCoincideAndNoLinesCross(int seed)
    {
        var feeder = RandomTree(300, seed);

        var layout = new MapLayout(feeder);

        // Every line spans one column, so two cross only if they swap their order within it.
        var spans = feeder.Branches.Select(line => (From: layout[line.From], To: layout[line.To])).ToList();
        Assert.Distinct(layout.Points);
        Assert.All(spans, span => Assert.Equal(1, span.To.X - span.From.X));
        Assert.All(spans, a =>
            Assert.DoesNotContain(spans, b => a.From.X == b.From.X && (a.From.Y - b.From.Y) * (a.To.Y - b.To.Y) < 0)
        );
    }

    [Fact]
    public void ABusWithoutCoordinatesGoesBetweenOrBesideItsNeighbours()
    {
        var layout = new MapLayout(
            Outlines.Of(
                [("a", 0, 0), ("mid", null, null), ("b", 100, 40), ("spur", null, null)],
                [("a", "mid"), ("MID", "b"), ("b", "spur")]
            )
        );

        Assert.Equal(new DataPoint(50, 20), layout["mid"]);
        Assert.InRange(double.Hypot(layout["spur"].X - 100, layout["spur"].Y - 40), 1, 15);
    }

    [Fact]
    public void DegreesKeepTheirProportionsAndABusAtZeroIsUnplaced()
    {
        var layout = new MapLayout(
            Outlines.Of(
                [("a", 10, 60), ("b", 10.02, 60), ("c", 10, 60.01), ("d", 0, 0)],
                [("a", "b"), ("a", "c"), ("c", "d")],
                geographic: true
            )
        );

        Assert.Equal(layout["c"].Y - layout["a"].Y, layout["b"].X - layout["a"].X, 1e-9);
        Assert.Equal(60.01, layout["d"].Y, 0.01);
    }

    [Fact]
    public void ALabelKeepsOffLinesAndOtherLabels()
    {
        var (space, bus) = (new LabelSpace(200, 200), new ScreenPoint(100, 100));
        space.AddLine(new Course(bus, new ScreenPoint(100, 0), default));
        space.AddLine(new Course(bus, new ScreenPoint(160, 70), default));

        var (first, second) = (space.Take(bus, "name", 6)!.Value, space.Take(bus, "name", 6)!.Value);

        Assert.True(first is { X: < -28, Y: < 0 }, "Only the upper left is clear above the bus.");
        Assert.True(second.Y > 0);
    }

    [Fact]
    public void AMapOfFiveThousandBusesStaysSmall()
    {
        var feeder = RandomTree(5000, 1);

        var map = new FeederMap(new MapLayout(feeder))
            .Lines("Line", Stroke.Plain, feeder.Branches)
            .ToHtml("Feeder")
            .ToString();

        Assert.Equal(feeder.Branches.Count, map.Count(letter => letter == 'M') - 1);
        Assert.InRange(map.Length, 0, 200_000);
    }
}
