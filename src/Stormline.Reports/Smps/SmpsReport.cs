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
        var decision = new Decision(Headline(result, chosen))
        {
            Cost = Costs(result),
            Certainty = result.Objective is null ? "" : Proof.Sentence(result, "the objective", Exact),
        };
        var page = new ReportPage(result, result.Request.Name ?? $"Two-stage problem {result.Problem.Name}", decision)
            .KeyFigures(
                new KeyFigure("Objective", Words.OrMissing(result.Objective, Exact)),
                new KeyFigure("Bound", Words.OrMissing(result.Bound, Exact)),
                new KeyFigure("Proven gap", Words.OrMissing(result.Gap, Words.Percent)),
                new KeyFigure("Iterations", Words.Number(result.Iterations.Count))
            )
            .Section("The problem", Blocks.Paragraph(Size(result.Problem)))
            .Section("First-stage columns that are not 0", FirstStage(chosen).ToHtml())
            .Section("Second-stage cost", Distribution(result))
            .Section("Convergence", Proof.Convergence(result.Iterations, new Scale("Objective")));
        var scenarios = ReportTable
            .Of(result.Scenarios)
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

    private static string Headline(SmpsResult result, List<ColumnValue> chosen) =>
        result.Objective is null ? "No first stage was found that is feasible in every scenario."
        : chosen.Count == 0 ? "Leave every first-stage column at 0."
        : $"Set {Words.List(chosen.Select(column => $"{column.Name} = {Exact(column.Value)}"), most: 8)}.";

    private static string Costs(SmpsResult result) =>
        result is { Objective: { } objective, FirstStageCost: { } first }
            ? $"The objective is {Exact(objective)}: {Exact(first)} in the first stage, "
                + $"and {Exact(objective - first)} as the mean of "
                + (result.Request.Risk.Alpha > 0 ? $"the worst {Words.Percent(1 - result.Request.Risk.Alpha)} of " : "")
                + "the scenarios."
            : "";

    private static string Size(SmpsSize size) =>
        $"The first stage has {Words.Count(size.FirstStageColumns, "column")} and "
        + $"{Words.Count(size.FirstStageRows, "row")}. The second has {Words.Count(size.SecondStageColumns, "column")} "
        + $"and {Words.Count(size.SecondStageRows, "row")} in each of {Words.Count(size.Scenarios, "scenario")}.";

    private static ReportTable<ColumnValue> FirstStage(IEnumerable<ColumnValue> columns) =>
        ReportTable
            .Of(columns)
            .Text("Column", column => column.Name, "column")
            .Number("Value", column => column.Value, "value", Exact);

    private static Html Distribution(SmpsResult result)
    {
        const string Title = "The chance that a scenario costs no more";
        var points = Curves.Cumulative(result.Scenarios.Select(scenario => (scenario.Cost, scenario.Probability)));
        return result.Scenarios.Count == 0
            ? Html.Empty
            : new Chart(Title, new Scale("Second-stage cost"), Scale.Share("Probability"))
                .Steps("Scenarios", points)
                .ToHtml();
    }
}
