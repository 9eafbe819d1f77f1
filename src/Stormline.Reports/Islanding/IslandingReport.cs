using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Islanding;
using Stormline.Studies.Running;

namespace Stormline.Reports.Islanding;

/// <summary>The page and tables of an islanding study.</summary>
internal static class IslandingReport
{
    public static IReadOnlyList<OutputFile> Render(IslandingResult result)
    {
        var tables = new IslandingTables(result);
        var page = new ReportPage(result, result.Request.Name ?? "Switching plan for an outage")
            .Decision(Headline(result), Gain(result), Certainty(result))
            .KeyFigures(KeyFigures(result))
            .Section("Switching order", tables.Operations().ToHtml())
            .Section("Zones", new ZoneMaps(result).ToHtml())
            .Section(
                "Load served",
                Served(result),
                tables.Steps().ToHtml(),
                Blocks.Folded("The loads to shed", tables.Shed().ToHtml()))
            .Section("Methods side by side", tables.Methods().ToHtml())
            .Section("A battery beside the wind", BatteryRisk(result));
        return
        [
            page.ToFile(),
            tables.Operations().ToCsv("switching.csv"),
            tables.Steps().ToCsv("steps.csv"),
            tables.Zones().ToCsv("zones.csv"),
            tables.Shed().ToCsv("shed.csv"),
            tables.Methods().ToCsv("methods.csv"),
            tables.BatteryRisk().ToCsv("battery-risk.csv"),
        ];
    }

    private static string Headline(IslandingResult result)
    {
        static string Order(PlannedStep step) =>
            string.Join(", then ", step.Operations.GroupBy(operation => operation.Action)
                .Select(same => $"{IslandingTables.Verb(same.Key)} "
                    + $"{Words.List(same.Select(operation => operation.Switch), most: 6)}"));

        var now = result.Steps[0].Operations.Count > 0
            ? $"Now: {Order(result.Steps[0])}."
            : "Leave the switches as they are";
        var later = result.Steps.Skip(1).FirstOrDefault(step => step.Operations.Count > 0);
        return (result.Steps[0].Operations.Count, later) switch
        {
            (0, null) => $"{now}, however long the outage lasts.",
            (0, { } next) => $"{now} for now. If the outage reaches step {next.Step}: {Order(next)}.",
            (_, null) => $"{now} Nothing changes after that.",
            (_, { } next) => $"{now} If the outage reaches step {next.Step}: {Order(next)}.",
        };
    }

    private static string Gain(IslandingResult result) =>
        $"The expected value, weight times kW served less the cost of switching, is {Words.Number(result.Objective ?? 0)}."
        + (result is { Baseline.Objective: > 0 and var idle, Objective: { } best } && best > idle
            ? $" That is {Words.Percent((best / idle) - 1)} more than with no switching."
            : "");

    private static string Certainty(IslandingResult result) =>
        $"No sequence of the {Words.Count(result.Configurations, "configuration")} does better."
        + (result.BatteryRisk.Count > 0
            ? $" Wind counts at the output that it reaches {Words.Percent(result.Request.WindReliability)} of the time."
            : "")
        + " Voltages and line ratings are not checked.";

    private static IEnumerable<KeyFigure> KeyFigures(IslandingResult result)
    {
        KeyFigure Share(string label, Func<PlannedStep, ServedKw> of)
        {
            var servedKw = result.Steps.Sum(step => step.Probability * of(step).Kw);
            return result.Steps.Sum(step => step.Probability * of(step).DemandKw) is > 0 and var demandKw
                ? new(label, Words.Percent(servedKw / demandKw), "of its expected energy")
                : new(label, Words.Missing, "there is no such load");
        }

        var (expectedSteps, stepHours) = (result.Steps.Sum(step => step.Probability), result.Request.StepHours);
        return
        [
            Share("Critical load served", step => step.Critical),
            Share("Other load served", step => step.Noncritical),
            new(
                "Switch operations",
                Words.Number(result.Steps.Sum(step => step.Operations.Count)),
                "in the longest outage"),
            new(
                "Outage to come",
                $"{Words.Number(expectedSteps * stepHours)} h",
                $"expected; at most {Words.Number(result.Steps.Count * stepHours)} h"),
        ];
    }

    private static Html Served(IslandingResult result) =>
        new BarChart(
            "Load in each step",
            "Step",
            [.. result.Steps.Select(step => Words.Number(step.Step))],
            new Scale("kW", Words.Number))
        { Stacked = true }
            .Bars("Critical, served", result.Steps.Select(step => step.Critical.Kw), Palette.Blue)
            .Bars("Other, served", result.Steps.Select(step => step.Noncritical.Kw), Palette.Sky)
            .Bars(
                "Other, shed",
                result.Steps.Select(step => step.Noncritical.DemandKw - step.Noncritical.Kw),
                Palette.Faint)
            .Bars("Critical, shed", result.Steps.Select(step => step.Critical.DemandKw - step.Critical.Kw), Palette.Red)
            .ToHtml();

    private static Html BatteryRisk(IslandingResult result)
    {
        var highest = result.BatteryRisk.SelectMany(curve => curve.Points).Select(point => point.Risk)
            .DefaultIfEmpty().Max();
        return result.BatteryRisk.Count == 0 ? Html.Empty : result.BatteryRisk.Aggregate(
            new Chart(
                "The chance in a step that wind and battery fall short of the plan",
                new Scale("Battery size, kWh", Words.Number),
                new Scale("Risk of a shortfall", Words.Percent) { Minimum = 0, Maximum = Math.Max(0.01, 1.08 * highest) }),
            (chart, curve) => chart.Line(curve.Source, curve.Points.Select(point => (point.Kwh, point.Risk)))).ToHtml();
    }
}
