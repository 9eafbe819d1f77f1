using System.Text.RegularExpressions;
using Stormline.Reports.Restoration;
using Stormline.Studies.Tests.Restoration;

namespace Stormline.Reports.Tests.Restoration;

public class RestorationReportTests
{
    [Fact]
    public void ThePageHasEveryChartAndKeepsNamesAsText()
    {
        var result = RestorationCases.Run(
            RestorationCases.Small,
            RestorationCases.Files(loads: "load,kw,weight\n<b>x</b>,60,10\n=1+1,900,1")
        );

        var files = RestorationReport.Render(result).ToDictionary(file => file.Name, file => file.Text);

        Assert.Equal(["report.html", "policies.csv", "steps.csv", "loads.csv"], files.Keys);
        Assert.Equal(
            ["village", "Where", "Before", "After", "After", "After", "Resilience", "How"],
            Regex.Matches(files["report.html"], @"<figcaption>(\w+)").Select(caption => caption.Groups[1].Value)
        );
        Assert.Contains("served while they can be: &lt;b&gt;x", files["report.html"]);
        Assert.Contains("The critical loads had power throughout.", files["report.html"]);
        Assert.DoesNotContain("<b>x", files["report.html"]);
        Assert.Contains("village,<b>x</b>,10,1,served\n", files["loads.csv"]);
        Assert.Contains("village,'=1+1,1,4,off\n", files["loads.csv"]);
        Assert.Contains("\nforesight,40,240,", files["policies.csv"]);
    }
}
