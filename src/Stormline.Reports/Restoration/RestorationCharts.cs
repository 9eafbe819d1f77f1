using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Restoration;

namespace Stormline.Reports.Restoration;

/// <summary>The charts of a restoration study.</summary>
internal sealed class RestorationCharts(RestorationResult result)
{
    private const int MostDaysAsBars = 20;
    private const int MostTimeLabels = 5;

    private readonly Timeline timeline = Timeline.Of(result.Request);

    public Html Days()
    {
        const string Title = "Resilience delivered on each day";
        var scale = new Scale("Resilience", Words.Number);
        List<string> dates = [.. result.Days.Select(day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture))];
        return dates.Count switch
        {
            0 => Html.Empty,
            <= MostDaysAsBars => result.Policies.Aggregate(
                new BarChart(Title, "Day", dates, scale),
                (chart, policy) => chart.Bars(policy.Key, policy.Value.ResilienceByDay)).ToHtml(),
            _ => result.Policies.Aggregate(
                new Chart(Title, new Scale("Days, from the worst to the best", Words.Number), scale),
                (chart, policy) => chart.Line(
                    policy.Key, policy.Value.ResilienceByDay.Order().Select((value, i) => (i + 1.0, value)))).ToHtml(),
        };
    }

    public Html Risk() => result.Forecast.MissRateByStep is not { Count: > 0 } rates ? Html.Empty : new BarChart(
            "How often wind and sun gave less than the forecast promised",
            "Step from",
            Clocks(rates.Count),
            new Scale("Share of days", Words.Percent))
        .Bars("Promised", rates.Select(_ => 1 - result.Request.Confidence), Palette.Faint)
        .Bars("Observed", rates, Palette.Blue)
        .ToHtml();

    public Html Dispatch()
    {
        var steps = result.Outage.Steps;
        var scale = new Scale("kW", Words.Number);
        return new BarChart("Where the power came from", "Step from", Clocks(steps.Count), scale) { Stacked = true }
            .Bars("Wind and sun, used", steps.Select(step => Math.Max(0, step.RenewableKw - step.SpillageKw)), Palette.Green)
            .Bars("Batteries", steps.Select(step => Math.Max(0, step.StorageKw)), Palette.Blue)
            .Bars("Diesel, as planned", steps.Select(step => step.GeneratorKw - step.RegulationKw), Palette.Orange)
            .Bars("Diesel, regulating", steps.Select(step => step.RegulationKw), Palette.Red)
            .Bars("Wind and sun, spilled", steps.Select(step => Math.Min(step.RenewableKw, step.SpillageKw)), Palette.Faint)
            .ToHtml();
    }

    /// <summary>All on one scale, so that their widths compare.</summary>
    public Html Fans()
    {
        var highestKw = result.Outage.Fans.SelectMany(fan => fan.HighKw)
            .Concat(result.Outage.Steps.Select(step => step.RenewableKw)).Max();
        return Blocks.SideBySide(result.Outage.Fans.Select(fan => Fan(fan, Math.Max(1, 1.05 * highestKw))));
    }

    private Html Fan(Fan fan, double topKw)
    {
        var title = fan.StepsOver == 0 ? "Before any observation" : $"After {Words.Count(fan.StepsOver, "step")}";
        var model = Plot.NewModel();
        var clock = new Scale("Step from", step => timeline.Clock((int)Math.Round(Math.Max(0, step))));
        var time = Plot.NewAxis(clock with { Minimum = -0.5, Maximum = timeline.Steps - 0.5 }, AxisPosition.Bottom);
        time.MajorStep = time.MinorStep = Math.Ceiling((double)timeline.Steps / MostTimeLabels);
        model.Axes.Add(time);
        var power = new Scale("Wind and sun, kW", Words.Number) { Minimum = 0, Maximum = topKw };
        model.Axes.Add(Plot.NewAxis(power, AxisPosition.Left));

        // Each value holds for its whole step, so that a fan of one step has a width too.
        IEnumerable<DataPoint> Stairs(IEnumerable<double> kws) =>
            kws.SelectMany((kw, ahead) =>
                new DataPoint[] { new(fan.StepsOver + ahead - 0.5, kw), new(fan.StepsOver + ahead + 0.5, kw) });
        var band = new AreaSeries { Fill = OxyColor.FromAColor(110, OxyColor.Parse(Palette.Sky)), Color = OxyColors.Transparent };
        band.Points.AddRange(Stairs(fan.HighKw));
        band.Points2.AddRange(Stairs(fan.LowKw));
        var median = new LineSeries { Color = OxyColor.Parse(Palette.Blue) };
        median.Points.AddRange(Stairs(fan.MedianKw));
        var actual = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 3.5, MarkerFill = OxyColor.Parse(Palette.Ink) };
        actual.Points.AddRange(result.Outage.Steps.Select(step => new ScatterPoint(step.Step - 1, step.RenewableKw)));
        model.Series.Add(band);
        model.Series.Add(median);
        model.Series.Add(actual);

        var range = $"{Words.Percent(1 - result.Request.Confidence)} to {Words.Percent(result.Request.Confidence)}";
        Html[] legend =
        [
            Blocks.LegendEntry(
                range,
                Html.Of($"<rect x=\"-8\" y=\"-6\" width=\"16\" height=\"12\" fill=\"{Palette.Sky}\" opacity=\"0.45\"/>")),
            Blocks.LegendEntry("Median", Html.Of($"<path d=\"M-14 0H14\" stroke=\"{Palette.Blue}\" stroke-width=\"2\"/>")),
            Blocks.LegendEntry("Actual", Html.Of($"<circle r=\"4\" fill=\"{Palette.Ink}\"/>")),
        ];
        return Blocks.Figure(title, legend, Plot.ToSvg(model, title, half: true));
    }

    private List<string> Clocks(int steps) => [.. Enumerable.Range(0, steps).Select(timeline.Clock)];
}
