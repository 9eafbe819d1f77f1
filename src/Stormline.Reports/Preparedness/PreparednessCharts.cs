using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;

namespace Stormline.Reports.Preparedness;

/// <summary>The plan beside staging nothing.</summary>
internal sealed class PreparednessCharts(PreparednessResult result)
{
    private const string Planned = "With the staging order";
    private const string Unprepared = "Unprepared";

    private static readonly Scale Share = new("", Words.Percent) { Minimum = 0, Maximum = 1.03 };

    public Html LossSpread()
    {
        var chart = new Chart(
            "The spread of losses",
            new Scale("Loss", Words.ShortMoney) { Minimum = 0 },
            Share with { Title = "Chance of losing no more" })
            .Steps(Planned, Distribution(storm => storm.Loss.Total), Palette.Blue)
            .Steps(Unprepared, Distribution(storm => storm.BaselineLoss ?? 0), Palette.Grey);
        chart = result.Request.Risk.Alpha == 0 ? chart.Mark("Mean", result.ExpectedLoss)
            : result.Cvar - result.ValueAtRisk < 0.02 * result.Cvar ? chart.Mark(
                "VaR and CVaR",
                result.ValueAtRisk).Mark("", result.Cvar)
            : chart.Mark("VaR", result.ValueAtRisk).Mark("CVaR", result.Cvar);
        return result.Scenarios.All(storm => storm.BaselineLoss == 0) ? Html.Empty : chart.ToHtml();
    }

    public Html LoadServed()
    {
        // The last step is drawn to its end.
        var steps = result.Served.Append(
            result.Served[^1] with { Hour = result.Served[^1].Hour + result.Request.StepHours }).ToList();
        return new Chart(
            "Share of load served",
            new Scale("Hours from the start of the storm") { Minimum = 0 },
            Share with { Title = "Load served" })
            .Steps($"{Planned}, on average", steps.Select(step => (step.Hour, step.Plan)), Palette.Blue)
            .Steps($"{Unprepared}, on average", steps.Select(step => (step.Hour, step.Baseline)), Palette.Grey)
            .Steps($"{Planned}, in the worst storm", steps.Select(step => (step.Hour, step.WorstStorm)), Palette.Red)
            .ToHtml();
    }

    private IEnumerable<(double Loss, double Chance)> Distribution(Func<StormOutcome, double> loss)
    {
        var chance = 0.0;
        yield return (0, 0);
        foreach (var storm in result.Scenarios.OrderBy(loss))
        {
            yield return (loss(storm), chance += storm.Probability);
        }
    }
}
