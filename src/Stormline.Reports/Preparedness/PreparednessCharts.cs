using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;

namespace Stormline.Reports.Preparedness;

/// <summary>The plan beside staging nothing.</summary>
internal sealed class PreparednessCharts(PreparednessResult result)
{
    private const string Planned = "With the staging order";
    private const string Unprepared = "Unprepared";

    public Html LossSpread()
    {
        if (result.Scenarios.All(storm => storm.BaselineLoss == 0))
        {
            return Html.Empty;
        }

        var loss = new Scale("Loss", Words.ShortMoney) { Minimum = 0 };
        var chart = new Chart("The spread of losses", loss, Scale.Share("Chance of this loss or less"))
            .Steps(Planned, Spread(storm => storm.Loss.Total), Palette.Blue)
            .Steps(Unprepared, Spread(storm => storm.BaselineLoss ?? 0), Palette.Grey)
            .Mark($"Expected loss, {Words.Money(result.ExpectedLoss)}", result.ExpectedLoss, Palette.Ink);
        if (result.Request.Risk.Alpha > 0)
        {
            chart
                .Mark($"Value at risk, {Words.Money(result.ValueAtRisk)}", result.ValueAtRisk, Palette.Green)
                .Mark($"CVaR, {Words.Money(result.Cvar)}", result.Cvar, Palette.Red);
        }

        return chart.ToHtml();
    }

    public Html LoadServed() =>
        new Chart("Share of load served", Scale.StormHours with { Minimum = 0 }, Scale.Share("Load served"))
            .Steps($"{Planned}, on average", Served(step => step.Plan), Palette.Blue)
            .Steps($"{Unprepared}, on average", Served(step => step.Baseline), Palette.Grey)
            .Steps($"{Planned}, in the worst storm", Served(step => step.WorstStorm), Palette.Red)
            .ToHtml();

    private IEnumerable<(double, double)> Spread(Func<StormOutcome, double> loss) =>
        Curves.Cumulative(result.Scenarios.Select(storm => (loss(storm), storm.Probability))).Prepend((0, 0));

    private IEnumerable<(double, double)> Served(Func<ServedPoint, double> share) =>
        Curves.Held(result.Served.Select(step => (step.Hour, share(step))), result.Request.StepHours);
}
