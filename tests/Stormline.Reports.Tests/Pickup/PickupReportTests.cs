using Stormline.Reports.Pickup;
using Stormline.Studies.Tests.Pickup;

namespace Stormline.Reports.Tests.Pickup;

public sealed class PickupReportTests
{
    [Fact]
    public void TheReportShowsTheOrderEachStrategyAndTheResiduals()
    {
        var files = Render(
            """{ "microgrids": [{ "name": "<b>west", "root": "s" }, { "name": "east", "root": "c" }] }"""
        );

        Assert.Matches("class=\"headline\">First open sa [^<]* start g1. Pick up \\d loads? ", files["report.html"]);
        Assert.All(
            [
                "When each load is picked up",
                "Risk of breaking the frequency limit",
                "Voltages in the AC power flow",
                "residuals in &lt;b&gt;west + east",
            ],
            title => Assert.Contains(title, files["report.html"], StringComparison.Ordinal)
        );
        Assert.DoesNotContain("<b>west", files["report.html"], StringComparison.Ordinal);
        Assert.Equal(1 + (3 * 5), files["pickup-order.csv"].Count(letter => letter == '\n'));
    }

    [Theory]
    [InlineData("""{ "generators": [] }""", "No load can be picked up.")]
    [InlineData(
        """{ "wind": [{ "name": "w", "bus": "c", "kw": 900, "forecastKw": [900, 0, 0] }] }""",
        "No plan was found."
    )]
    public void AStudyThatRestoresNothingSaysSo(string overrides, string headline) =>
        Assert.Contains(headline, Render(overrides)["report.html"], StringComparison.Ordinal);

    private static Dictionary<string, string> Render(string overrides) =>
        PickupReport.Render(ToyBlackout.Run(overrides)).ToDictionary(file => file.Name, file => file.Text);
}
