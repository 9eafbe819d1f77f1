using Stormline.Reports.Pages;
using Stormline.Studies.Restoration;
using Stormline.Studies.Running;

namespace Stormline.Reports.Restoration;

/// <summary>The page and tables of a restoration study.</summary>
internal static class RestorationReport
{
    public static IReadOnlyList<OutputFile> Render(RestorationResult result)
    {
        var (tables, charts) = (new RestorationTables(result), new RestorationCharts(result));
        var page = new ReportPage(result, result.Request.Name ?? "Loads to carry through an outage")
            .Decision(Headline(result), Comparison(result), Risk(result))
            .KeyFigures(KeyFigures(result))
            .Section(
                result.Days.Count > 0 ? "Policies side by side" : "What was delivered",
                tables.Policies().ToHtml(),
                charts.Days())
            .Section(
                "Promised and observed risk",
                charts.Risk(),
                Blocks.Folded("The mixtures that were tried on held-out training days", tables.Candidates().ToHtml()))
            .Section("The forecast as observations arrive", Blocks.Paragraph(Shown(result)), charts.Fans())
            .Section("Dispatch", charts.Dispatch(), tables.Steps().ToHtml())
            .Section("Which loads are on when", new LoadGrid(result).ToHtml());
        return
        [
            page.ToFile(),
            tables.Policies().ToCsv("policies.csv"),
            tables.Steps().ToCsv("steps.csv"),
            tables.Loads().ToCsv("loads.csv"),
        ];
    }

    private static string Unit(RestorationResult result) =>
        result.Request.Measure == ResilienceMeasure.WeightedHours ? "weighted hours" : "weighted kWh";

    private static string Headline(RestorationResult result)
    {
        var (name, policy) = result.Policies.First();
        var amount = $"{Words.Number(policy.Resilience)} {Unit(result)}";
        var share = result.FullResilience > 0
            ? $", {Words.Percent(policy.Resilience / result.FullResilience)} of full service"
            : "";
        return result.Days.Count > 0
            ? $"Over {Words.Count(result.Days.Count, "unseen day")}, the {name} policy delivers {amount} an outage{share}."
            : $"In {Words.Count(result.Outage.Steps.Count, "step")}, the microgrids delivered {amount}{share}.";
    }

    private static string Comparison(RestorationResult result)
    {
        var ratios = result.Policies.Skip(1).Where(other => other.Value.Resilience > 0)
            .Select(other => $"{Words.Percent((result.Objective ?? 0) / other.Value.Resilience)} of {other.Key}").ToList();
        var joined = result.Request.Networked ? "share their power over ties with no limit" : "each stand alone";
        return (ratios.Count > 0 ? $"That is {Words.List(ratios)}. " : "")
            + (result.Request.Microgrids.Count > 1 ? $"The microgrids {joined}. " : "")
            + "Voltages, line ratings and stability are not checked.";
    }

    private static string Risk(RestorationResult result) =>
        $"The forecast promises that wind and sun fall short in {Words.Percent(1 - result.Request.Confidence)} of steps. "
        + (result.Forecast.MissRate is { } rate
            ? $"On {Words.Count(result.Forecast.TestDays, "day")} that it had not seen, they did in {Words.Percent(rate)}."
            : "The whole history went into training, so no unseen day was left to check that on.");

    private static string Shown(RestorationResult result) => result.Outage.Date is { } date
        ? $"The rest of this page follows the {result.Policies.Keys.First()} policy on "
            + FormattableString.Invariant($"its median day, {date:yyyy-MM-dd}.")
        : "";

    private static IEnumerable<KeyFigure> KeyFigures(RestorationResult result)
    {
        var policy = result.Policies.Values.First();
        return
        [
            new("Resilience", Words.Number(policy.Resilience), $"{Unit(result)} an outage"),
            new("Energy served", $"{Words.Number(policy.ServedKwh)} kWh", $"{Words.Number(policy.SpillageKwh)} kWh spilled"),
            new(
                "Forecast misses",
                result.Forecast.MissRate is { } rate ? Words.Percent(rate) : Words.Missing,
                $"{Words.Percent(1 - result.Request.Confidence)} promised"),
            new("Steps that dropped a load", Words.Percent(policy.ShortfallRate), "after diesel made up what it could"),
        ];
    }
}
