using System.Text.Json;
using Stormline.Reports.Charts;
using Stormline.Reports.Design;
using Stormline.Reports.Pages;
using Stormline.Reports.Preparedness;
using Stormline.Studies.Running;
using Stormline.Studies.Sweep;
using static Stormline.Reports.Sweep.SweepTables;

namespace Stormline.Reports.Sweep;

/// <summary>The page and tables that compare a sweep's members.</summary>
internal sealed class SweepReport
{
    private const int MostLines = 6;

    private readonly SweepResult result;
    private readonly SweepTables tables;
    private readonly List<SweepMember> scored;
    private readonly List<SweepInvestment> agreed;
    private readonly Objective objective;

    private SweepReport(SweepResult result)
    {
        (this.result, tables) = (result, new SweepTables(result));
        scored = [.. result.Members.Where(member => member is { Status: "completed", Objective: not null })];
        agreed = [.. result.Investments.Where(investment => investment.Plans == result.Plans)];
        objective = result.MemberKind switch
        {
            "design" => new(DesignReport.Cost with { Minimum = 0 }, Words.Money),
            "preparedness" => new(PreparednessReport.Cost with { Minimum = 0 }, Words.Money),
            "impact" => new(new Scale("Customer-minutes a storm") { Minimum = 0 }, Words.Number),
            "pickup" => new(new Scale("Value of the energy served"), Words.Number),
            "islanding" => new(new Scale("Expected value"), Words.Number),
            "restoration" => new(new Scale("Resilience"), Words.Number),
            _ => new(new Scale("Objective"), Words.Number),
        };
    }

    public static IReadOnlyList<OutputFile> Render(SweepResult result) => new SweepReport(result).Files();

    private IReadOnlyList<OutputFile> Files()
    {
        var members = tables.Members(objective.Scale.Title, objective.Show);
        var page = new ReportPage(result, result.Request.Name ?? "Sweep", Decision())
            .KeyFigures(
                new KeyFigure("Members", Words.Number(result.Members.Count)),
                new KeyFigure("Completed", Words.Number(Count("completed"))),
                new KeyFigure("Failed", Words.Number(Count("failed"))),
                new KeyFigure("Widest gap", Words.OrMissing(scored.Max(member => member.Gap), Words.Percent))
            )
            .Section("How the answer changes", scored.Count == 0 ? Html.Empty : Comparison(), members.ToHtml())
            .Section(
                "Investments that the plans share",
                tables.Investments(agreed).ToHtml(),
                Blocks.Folded(
                    "Those in only some plans",
                    tables.Investments(result.Investments.Except(agreed)).ToHtml()
                )
            );
        return
        [
            page.ToFile(),
            members.ToCsv("members.csv"),
            tables.Investments(result.Investments).ToCsv("investments.csv"),
        ];
    }

    private int Count(string status) => result.Members.Count(member => member.Status == status);

    private Decision Decision()
    {
        string Told(SweepMember member) =>
            $"{objective.Show(member.Objective!.Value)} ({Label(member, tables.Fields)})";

        var ranked = scored.OrderBy(member => member.Objective).ToList();
        var spread =
            ranked.Count == 0
                ? ""
                : $"The {objective.Scale.Title.ToLowerInvariant()} runs from {Told(ranked[0])} to {Told(ranked[^1])}.";
        var (disputed, missing) = (result.Investments.Count - agreed.Count, result.Members.Count - Count("completed"));
        return new(Headline(ranked))
        {
            Cost = result.Maximises ? "" : spread,
            Benefit = result.Maximises ? spread : "",
            Certainty = Words.Sentences(
                scored.TrueForAll(member => member.Gap is not null) && scored.Max(member => member.Gap) is { } gap
                    ? $"Every plan is proven within {Words.Percent(gap)} of the best for its own assumptions."
                    : "",
                disputed > 0 ? $"{Words.Count(disputed, "investment is", "investments are")} in only some plans." : ""
            ),
            Caution = missing > 0 ? $"This leaves out {Words.Count(missing, "member")} that did not complete." : "",
        };
    }

    private string Headline(List<SweepMember> ranked)
    {
        var lists = agreed.CountBy(investment => investment.List).Select(list => $"{list.Value} in {Spaced(list.Key)}");
        var best = result.Maximises ? ranked.LastOrDefault() : ranked.FirstOrDefault();
        return (result.Plans, agreed.Count) switch
        {
            _ when best is null => "No member completed with an answer.",
            (0, _) => $"The best outcome comes with {Label(best, tables.Fields)}.",
            (_, 0) => $"Settle the assumptions first: no investment is in all {Words.Count(result.Plans, "plan")}.",
            _ => $"Start with the {Words.Count(agreed.Count, "investment")} that every plan shares: "
                + $"{Words.List(lists)}.",
        };
    }

    // From a field's name, such as mobileGenerators.
    private static string Spaced(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name).Replace('-', ' ');

    // Lines along the numeric field with the most values, if the other fields make few enough. Otherwise bars.
    private Html Comparison()
    {
        var along = tables
            .Fields.Where(field => scored.TrueForAll(member => Numeric(member, field) is not null))
            .MaxBy(field => scored.Select(member => Numeric(member, field)).Distinct().Count());
        var lines = scored.GroupBy(member => Label(member, tables.Fields.Where(field => field != along))).ToList();
        var name = objective.Scale.Title;
        if (along is null || lines.Count > MostLines)
        {
            var numbers = scored.ConvertAll(member => member.Id.Split('~')[^1]);
            return new BarChart($"{name} of each member", "Member", numbers, objective.Scale)
                .Bars(name, scored.Select(member => member.Objective!.Value))
                .ToHtml();
        }

        var chart = new Chart($"{name} against {along}", new Scale(along), objective.Scale);
        foreach (var line in lines)
        {
            var points = line.Select(member => (Numeric(member, along)!.Value, member.Objective!.Value));
            chart.Line(line.Key, points.Order());
        }

        return chart.ToHtml();
    }

    /// <summary>What the members' kind measures.</summary>
    private sealed record Objective(Scale Scale, Func<double, string> Show);
}
