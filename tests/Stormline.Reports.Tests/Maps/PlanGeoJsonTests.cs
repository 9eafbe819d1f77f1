using System.Text.Json.Nodes;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Networks;

namespace Stormline.Reports.Tests.Maps;

public sealed class PlanGeoJsonTests
{
    private static readonly FeederOutline Feeder = Outlines.Of(
        [("a", -97, 28), ("b", -97.5, 28.25), ("unplaced", null, null), ("zero", 0, 0)],
        [("a", "b"), ("b", "unplaced"), ("unplaced", "zero")],
        geographic: true
    );

    [Theory]
    [InlineData("A", """{"type":"Point","coordinates":[-97,28]}""", false)]
    [InlineData("a b", """{"type":"LineString","coordinates":[[-97,28],[-97.5,28.25]]}""", false)]
    [InlineData("b unplaced", """{"type":"Point","coordinates":[-97.5,28.25]}""", true)]
    [InlineData("zero", """{"type":"Point","coordinates":[-97.5,28.25]}""", true)]
    [InlineData("", null, false)]
    public void ARowIsAFeatureWithItsLongitudeFirst(string buses, string? geometry, bool approximate)
    {
        var table = ReportTable.Of([buses]).Number("Cost", _ => 1.5, "cost", Words.Money);

        var file = Assert.Single(table.ToGeoJson(Feeder, row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

        var expected = JsonNode.Parse(
            $$"""
            { "type": "FeatureCollection", "features": [{ "type": "Feature", "geometry": {{geometry ?? "null"}},
              "properties": { "cost": 1.5, "approximate": {{(approximate ? "true" : "false")}} } }] }
            """
        );
        Assert.Equal(expected!.ToJsonString(), JsonNode.Parse(file.Text)!.ToJsonString());
    }

    [Fact]
    public void ADrawingGivesNoFile() =>
        Assert.Empty(ReportTable.Of(["a"]).ToGeoJson(Feeder with { Geographic = false }, bus => [bus]));
}
