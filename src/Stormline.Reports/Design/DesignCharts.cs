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
        if (result.Served.Count == 0)
        {
            return Html.Empty;
        }

        // The last step is drawn to its end.
        var steps = result.Served.Append(
            result.Served[^1] with { Hour = result.Served[^1].Hour + result.Request.StepHours }).ToList();
        var share = new Scale("Load served", Words.Percent) { Minimum = 0, Maximum = 1.03 };
        return new Chart(
            "Share of load served, on average over the scenarios",
            new Scale("Hours from the start of the storm") { Minimum = 0 },
            share)
            .Steps(DesignWords.FullPlan, steps.Select(step => (step.Hour, step.Plan)), Palette.Blue)
            .Steps(DesignWords.HardeningOnly, steps.Select(step => (step.Hour, step.HardeningOnly)), Palette.Orange)
            .Steps(DesignWords.Nothing, steps.Select(step => (step.Hour, step.Baseline)), Palette.Grey)
            .ToHtml();
    }

    public Html CostByScenario()
    {
        var worst = result.Scenarios.OrderByDescending(storm => storm.Baseline.Total).Take(MostBars).ToList();
        var title = worst.Count < result.Scenarios.Count
            ? $"Cost of the {worst.Count} worst scenarios"
            : "Cost of each scenario";
        return new BarChart(
            title,
            "Scenario, worst first",
            [.. worst.Select(storm => storm.Name)],
            new Scale("Cost of the storm", Words.ShortMoney))
            .Bars(DesignWords.Nothing, worst.Select(storm => storm.Baseline.Total), Palette.Grey)
            .Bars(DesignWords.HardeningOnly, worst.Select(storm => storm.HardeningOnly.Total), Palette.Orange)
            .Bars(DesignWords.FullPlan, worst.Select(storm => storm.Plan.Total), Palette.Blue)
            .ToHtml();
    }
}
