using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Running;
using Stormline.Studies.Smps;

namespace Stormline.Reports.Smps;

/// <summary>The page and tables of a two-stage problem from SMPS files.</summary>
internal static class SmpsReport
{
    public static IReadOnlyList<OutputFile> Render(SmpsResult result)
    {
        var chosen = result.FirstStage.Where(column => column.Value != 0).ToList();
        var page = new ReportPage(result, result.Request.Name ?? $"Two-stage problem {result.Problem.Name}")
            .Decision(
                Headline(result, chosen),
                Costs(result),
                result.Objective is null ? "" : Proof.Sentence(result, Exact))
            .KeyFigures(
                new KeyFigure("Objective", Shown(result.Objective, Exact)),
                new KeyFigure("Bound", Shown(result.Bound, Exact)),
                new KeyFigure("Proven gap", Shown(result.Gap, Words.Percent)),
                new KeyFigure("Iterations", Words.Number(result.Iterations.Count)))
            .Section("The problem", Blocks.Paragraph(Size(result.Problem)))
            .Section("First-stage columns that are not 0", FirstStage(chosen).ToHtml())
            .Section("Second-stage cost", Distribution(result))
            .Section("Convergence", Proof.Convergence(result.Iterations, new Scale("Objective")));
        var scenarios = ReportTable.Of(result.Scenarios)
            .Text("scenario", scenario => scenario.Name)
            .Number("probability", scenario => scenario.Probability)
            .Number("cost", scenario => scenario.Cost);
        return
        [
            page.ToFile(),
            FirstStage(result.FirstStage).ToCsv("first-stage.csv"),
            scenarios.ToCsv("scenarios.csv"),
            Proof.Iterations(result.Iterations).ToCsv("iterations.csv"),
        ];
    }

    // Published optima are compared to more figures than a planner's costs.
    private static string Exact(double value) => FormattableString.Invariant($"{Math.Round(value, 4) + 0.0:#,0.####}");

    private static string Shown(double? value, Func<double, string> show) =>
        value is { } known ? show(known) : Words.Missing;

    private static string Headline(SmpsResult result, List<ColumnValue> chosen) =>
        result.Objective is null ? "No first stage was found that is feasible in every scenario."
        : chosen.Count == 0 ? "Leave every first-stage column at 0."
        : $"Set {Words.List(chosen.Select(column => $"{column.Name} = {Exact(column.Value)}"), most: 8)}.";

    private static string Costs(SmpsResult result) => result is { Objective: { } objective, FirstStageCost: { } first }
        ? $"The objective is {Exact(objective)}: {Exact(first)} in the first stage, "
            + $"and {Exact(objective - first)} as the mean of "
            + (result.Request.Risk.Alpha > 0 ? $"the worst {Words.Percent(1 - result.Request.Risk.Alpha)} of " : "")
            + "the scenarios."
        : "";

    private static string Size(SmpsSize size) =>
        $"The first stage has {Words.Count(size.FirstStageColumns, "column")} and "
        + $"{Words.Count(size.FirstStageRows, "row")}. The second has {Words.Count(size.SecondStageColumns, "column")} "
        + $"and {Words.Count(size.SecondStageRows, "row")} in each of {Words.Count(size.Scenarios, "scenario")}.";

    private static ReportTable<ColumnValue> FirstStage(IEnumerable<ColumnValue> columns) => ReportTable.Of(columns)
        .Text("Column", column => column.Name, "column")
        .Number("Value", column => column.Value, "value", Exact);

    private static Html Distribution(SmpsResult result)
    {
        var reached = 0.0;
        var points = result.Scenarios.OrderBy(scenario => scenario.Cost)
            .Select(scenario => (scenario.Cost, reached += scenario.Probability)).ToList();
        return points.Count == 0
            ? Html.Empty
            : new Chart(
                "The chance that a scenario costs no more",
                new Scale("Second-stage cost"),
                new Scale("Probability", Words.Percent) { Minimum = 0, Maximum = 1.03 })
                .Steps("Scenarios", points.Prepend((points[0].Cost, 0)))
                .ToHtml();
    }
}
