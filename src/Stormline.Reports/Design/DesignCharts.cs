using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Design;

namespace Stormline.Reports.Design;

/// <summary>Nothing done, hardening only and the full plan, side by side.</summary>
internal sealed class DesignCharts(DesignResult result)
{
    private const int MostBars = 30;

    /// <summary>The resilience curve (3.53).</summary>
    public Html LoadServed()
    {
        IEnumerable<(double, double)> Curve(Func<ServedShare, double> share) =>
            Curves.Held(result.Served.Select(step => (step.Hour, share(step))), result.Request.StepHours);

        const string Title = "Share of load served, on average over the scenarios";
        return result.Served.Count == 0
            ? Html.Empty
            : new Chart(Title, Scale.StormHours with { Minimum = 0 }, Scale.Share("Load served"))
                .Steps(DesignWords.FullPlan, Curve(step => step.Plan), Palette.Blue)
                .Steps(DesignWords.HardeningOnly, Curve(step => step.HardeningOnly), Palette.Orange)
                .Steps(DesignWords.Nothing, Curve(step => step.Baseline), Palette.Grey)
                .ToHtml();
    }

    public Html CostByScenario()
    {
        var worst = result
            .Scenarios.OrderByDescending(storm => storm.Baseline.Total)
            .Where((storm, place) => place == 0 || storm.Baseline.Total + storm.Plan.Total > 0)
            .Take(MostBars)
            .ToList();
        var title =
            worst.Count < result.Scenarios.Count
                ? $"Cost of the worst {worst.Count} of {Words.Count(result.Scenarios.Count, "scenario")}"
                : "Cost of each scenario";
        return new BarChart(
            title,
            "Scenario, worst first",
            [.. worst.Select(storm => storm.Name)],
            new Scale("Cost of the storm", Words.ShortMoney)
        )
            .Bars(DesignWords.Nothing, worst.Select(storm => storm.Baseline.Total), Palette.Grey)
            .Bars(DesignWords.HardeningOnly, worst.Select(storm => storm.HardeningOnly.Total), Palette.Orange)
            .Bars(DesignWords.FullPlan, worst.Select(storm => storm.Plan.Total), Palette.Blue)
            .ToHtml();
    }
}
