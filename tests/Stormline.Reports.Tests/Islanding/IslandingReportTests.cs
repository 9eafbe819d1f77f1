using Stormline.Inputs;
using Stormline.Reports.Islanding;
using Stormline.Studies.Islanding;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Reports.Tests.Islanding;

public sealed class IslandingReportTests
{
    private static readonly string Paper = File.ReadAllText(TestPaths.Case("islanding/study.json"));

    private static Dictionary<string, string> Render(string json)
    {
        var study = IslandingStudy.Load(
            RequestReader.Parse(InputFile.FromText("study.json", json)),
            new DiskFiles(TestPaths.Case("island-backfeed"))
        );
        return IslandingReport
            .Render((IslandingResult)StudyDriver.Run(study).Result)
            .ToDictionary(file => file.Name, file => file.Text);
    }

    [Fact]
    public void TheReportOpensWithWhatToSwitchAndComparesTheMethods()
    {
        var files = Render(Paper);
        var firstOperation = files["switching.csv"].Split('\n')[1].Split(',');

        Assert.Matches($"class=\"headline\">[^<]*open {firstOperation[4]}, then close", files["report.html"]);
        Assert.Contains("is 124,820.", files["report.html"], StringComparison.Ordinal);
        Assert.Equal(1 + 5, files["methods.csv"].Count(letter => letter == '\n'));
        Assert.Equal(1 + (4 * 3), files["zones.csv"].Count(letter => letter == '\n'));
    }

    [Fact]
    public void TheHeadlineOpensTheBreakerFirst() =>
        Assert.Contains(
            "class=\"headline\">First open breaker, so that nothing feeds the dead grid. Leave the other switches",
            Render(File.ReadAllText(TestPaths.Case("island-backfeed/study.json")))["report.html"],
            StringComparison.Ordinal
        );

    [Fact]
    public void OneBusWithNoLoadStillHasAReport()
    {
        var page = Render(
            """
            { "kind": "islanding", "durationProbabilities": [1], "buses": [{ "name": "a" }],
              "sources": [{ "bus": "a", "forecastKw": [0] }] }
            """
        )["report.html"];

        Assert.Contains("Leave the switches as they are, however long", page, StringComparison.Ordinal);
        Assert.DoesNotContain("NaN", page, StringComparison.Ordinal);
    }
}
