using Stormline.Optimization.Progress;
using Stormline.Reports.Smps;
using Stormline.Studies.Smps;

namespace Stormline.Reports.Tests.Smps;

public sealed class SmpsReportTests
{
    private static readonly SmpsResult Solved = new()
    {
        Kind = "smps",
        Objective = -121.6,
        Bound = -128,
        StopReason = StopReason.Time,
        Problem = new SmpsSize("toy", 2, 3, 1, 10, 4),
        FirstStage = [new("x_1", 1), new("x_2", 0), new("x_3", 2.5)],
        FirstStageCost = 87,
        Scenarios = [new("low", 0.5, -200), new("high", 0.5, -217.2)],
        Iterations = [new(0.1, null, -200), new(0.4, -121.6, -128)],
        Request = new SmpsRequest { Kind = "smps", Problem = "toy.cor" },
    };

    [Fact]
    public void ThePageGivesTheFirstStageAndWhatIsProven()
    {
        var files = SmpsReport.Render(Solved).ToDictionary(file => file.Name, file => file.Text);

        Assert.Contains("Set x_1 = 1 and x_3 = 2.5.", files["report.html"], StringComparison.Ordinal);
        Assert.Contains(
            "within 5.3% of the best. The solve stopped at its time limit.",
            files["report.html"],
            StringComparison.Ordinal
        );
        Assert.Equal("column,value\nx_1,1\nx_2,0\nx_3,2.5\n", files["first-stage.csv"]);
    }

    [Fact]
    public void ASolveThatFoundNothingSaysSo()
    {
        var empty = Solved with
        {
            Objective = null,
            FirstStage = [],
            FirstStageCost = null,
            Scenarios = [],
            Iterations = [],
        };

        Assert.Contains("No first stage was found", SmpsReport.Render(empty)[0].Text, StringComparison.Ordinal);
    }
}
