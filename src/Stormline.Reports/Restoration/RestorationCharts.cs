using System.Globalization;
using Stormline.Inputs;
using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Dispatch;

namespace Stormline.Reports.Restoration;

/// <summary>The charts of a restoration study.</summary>
internal sealed class RestorationCharts(RestorationResult result)
{
    private const string TimeOfDay = "Time of day";
    private const int MostDaysAsBars = 20;
    private const int MostTimeLabels = 5;
    private const int MostLoadRows = 150;
    private const int RowsInChart = 50;
    private const int LongestName = 14;

    private static readonly (char Letter, string Colour)[] LoadStates =
    [
        (StepRecord.Served, Palette.Blue),
        (StepRecord.Dropped, Palette.Red),
        (StepRecord.Off, Palette.Faint),
    ];

    private readonly Timeline timeline = Timeline.Of(result.Request);
    private readonly IReadOnlyList<StepRecord> steps = result.Outage.Steps;

    public Html Days()
    {
        const string Title = "Resilience delivered on each day";
        var scale = new Scale(Words.Capitalized(RestorationWords.UnitOf(result.Request)), Words.Number);
        var dates = result.Days.Select(day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)).ToList();
        var bars = new BarChart(Title, "Day", dates, scale);
        var lines = new Chart(Title, new Scale("Days, from the worst to the best", Words.Number), scale);
        foreach (var (name, policy) in result.Policies)
        {
            bars.Bars(name, policy.ResilienceByDay);
            lines.Line(name, policy.ResilienceByDay.Order().Select((value, day) => (day + 1.0, value)));
        }

        return dates.Count == 0 ? Html.Empty
            : dates.Count <= MostDaysAsBars ? bars.ToHtml()
            : lines.ToHtml();
    }

    public Html Risk()
    {
        const string Title = "How often wind and sun gave less than the forecast promised";
        var rates = result.Forecast.MissRateByStep;
        return rates.Count == 0
            ? Html.Empty
            : new BarChart(Title, TimeOfDay, Clocks(rates.Count), new Scale("Share of days", Words.Percent))
                .Bars("Promised", rates.Select(_ => 1 - result.Request.Confidence), Palette.Faint)
                .Bars("Observed", rates, Palette.Blue)
                .ToHtml();
    }

    public Html Dispatch()
    {
        static double SpilledKw(StepRecord step) => Math.Min(step.RenewableKw, step.SpillageKw);

        var power = new Scale("Power, kW", Words.Number);
        return new BarChart("Where the power came from", TimeOfDay, Clocks(steps.Count), power) { Stacked = true }
            .Bars("Wind and sun, used", steps.Select(step => step.RenewableKw - SpilledKw(step)), Palette.Green)
            .Bars("Batteries", steps.Select(step => Math.Max(0, step.StorageKw)), Palette.Blue)
            .Bars("Diesel, as planned", steps.Select(step => step.GeneratorKw - step.RegulationKw), Palette.Orange)
            .Bars("Diesel, regulating", steps.Select(step => step.RegulationKw), Palette.Red)
            .Bars("Wind and sun, spilled", steps.Select(SpilledKw), Palette.Faint)
            .ToHtml();
    }

    /// <summary>All on one scale, so that their widths compare.</summary>
    public Html Fans()
    {
        var highestKw = result
            .Outage.Fans.SelectMany(fan => fan.HighKw)
            .Concat(steps.Select(step => step.RenewableKw))
            .Append(1)
            .Max();
        var power = new Scale("Wind and sun, kW", Words.Number) { Minimum = 0, Maximum = 1.05 * highestKw };
        return Blocks.SideBySide(result.Outage.Fans.Select(fan => Fan(fan, power)));
    }

    /// <summary>Each microgrid's loads, the critical and weightiest on top, in charts that fit a page.</summary>
    public Html Loads() =>
        Blocks.SideBySide(
            from own in result.Outage.Loads.Index().GroupBy(load => load.Item.Microgrid)
            let shown = own.OrderByDescending(load => (load.Item.Critical, load.Item.Weight))
                .ThenBy(load => load.Item.PeakKw)
                .Take(MostLoadRows)
            from part in shown.Chunk(RowsInChart).Index()
            let first = (part.Index * RowsInChart) + 1
            let range = $": loads {first} to {first + part.Item.Length - 1} of {own.Count()}"
            select Loads(own.Key + (own.Count() > RowsInChart ? range : ""), part.Item)
        );

    private Html Loads(string title, (int Index, ShownLoad Item)[] loads)
    {
        var names = loads
            .Select(load => load.Item)
            .Select(load =>
                $"{Excerpt.Of(load.Name, LongestName)}, weight {Words.Number(load.Weight)}, "
                + $"{Words.Number(load.PeakKw)} kW"
            );
        var chart = new ScheduleChart(title, Clock(steps.Count), [.. names], half: true);
        foreach (var (letter, colour) in LoadStates)
        {
            var spells = loads.SelectMany((load, row) => Spells(row, step => steps[step].Loads[load.Index] == letter));
            chart.Bars(Words.Capitalized(RestorationTables.StateOf(letter)), colour, spells);
        }

        return chart.ToHtml();
    }

    private IEnumerable<Spell> Spells(int row, Func<int, bool> holds)
    {
        var during = Enumerable.Range(0, steps.Count).Where(holds).ToHashSet();
        var starts = during.Where(step => !during.Contains(step - 1)).Order();
        var ends = during.Where(step => !during.Contains(step + 1)).Order();
        return starts.Zip(ends, (first, last) => new Spell(row, first, last + 1));
    }

    private Html Fan(Fan fan, Scale power)
    {
        IEnumerable<(double, double)> Ahead(IEnumerable<double> kws) =>
            Curves.Held(kws.Select((kw, ahead) => ((double)fan.StepsOver + ahead, kw)), 1);

        var title = fan.StepsOver == 0 ? "Before any observation" : $"After {Words.Count(fan.StepsOver, "step")}";
        var range = $"{Words.Percent(1 - result.Request.Confidence)} to {Words.Percent(result.Request.Confidence)}";
        return new Chart(title, Clock(timeline.Steps), power)
            .Band(range, Ahead(fan.LowKw), Ahead(fan.HighKw), Palette.PaleSky)
            .Steps("Median", Ahead(fan.MedianKw), Palette.Blue)
            .Dots("Actual", steps.Select(step => (step.Step - 0.5, step.RenewableKw)), Palette.Ink)
            .ToHtml(half: true);
    }

    private Scale Clock(int count) =>
        new(TimeOfDay, step => timeline.Clock((int)Math.Round(step)))
        {
            Minimum = 0,
            Maximum = Math.Max(1, count),
            Step = Math.Ceiling(Math.Max(1.0, count) / MostTimeLabels),
        };

    private List<string> Clocks(int count) => [.. Enumerable.Range(0, count).Select(timeline.Clock)];
}
