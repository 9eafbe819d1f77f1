using System.Text.Json.Nodes;
using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Running;
using Stormline.Studies.Sweep;

namespace Stormline.Reports.Sweep;

/// <summary>The page and tables that compare a sweep's members.</summary>
internal static class SweepReport
{
    private const int MostLines = 6;

    public static IReadOnlyList<OutputFile> Render(SweepResult result)
    {
        var fields = result.Members.SelectMany(member => member.Parameters.Select(field => field.Key)).Distinct().ToList();
        var scored = result.Members.Where(member => member is { Status: "completed", Objective: not null }).ToList();
        var agreed = result.Investments.Where(investment => investment.Plans == result.Plans).ToList();
        var disputed = result.Investments.Skip(agreed.Count);
        var members = Members(result, fields);
        var page = new ReportPage(result, result.Request.Name ?? "Sweep")
            .Decision(Headline(result, agreed), Spread(scored, fields))
            .KeyFigures(
                new KeyFigure("Members", Words.Number(result.Members.Count)),
                new KeyFigure("Completed", Words.Number(Count(result, "completed"))),
                new KeyFigure("Failed", Words.Number(Count(result, "failed"))),
                new KeyFigure("Widest gap", scored.Max(member => member.Gap) is { } gap ? Words.Percent(gap) : Words.Missing))
            .Section("Objectives", scored.Count == 0 ? Html.Empty : Comparison(scored, fields))
            .Section("Members", members.ToHtml())
            .Section("Investments in every plan", Investments(agreed, result.Plans).ToHtml())
            .Section("Investments in some plans", Investments(disputed, result.Plans).ToHtml());
        return [page.ToFile(), members.ToCsv("members.csv"), Investments(result.Investments, result.Plans).ToCsv("investments.csv")];
    }

    private static int Count(SweepResult result, string status) => result.Members.Count(member => member.Status == status);

    private static string Headline(SweepResult result, List<SweepInvestment> agreed)
    {
        var plans = Words.Count(result.Plans, "plan");
        var lists = agreed.CountBy(investment => investment.List).Select(list => $"{list.Key} ({Words.Number(list.Value)})");
        return (result.Plans, agreed.Count) switch
        {
            (0, _) => $"{Words.Number(Count(result, "completed"))} of {Words.Count(result.Members.Count, "member")} completed.",
            (_, 0) => $"No investment is in all {plans}.",
            _ => $"{Words.Count(agreed.Count, "investment is", "investments are")} in all {plans}: {Words.List(lists)}.",
        };
    }

    private static string Spread(List<SweepMember> scored, List<string> fields)
    {
        var ranked = scored.OrderBy(member => member.Objective).ToList();
        return ranked.Count == 0 ? "" : $"The objective runs from {Told(ranked[0])} to {Told(ranked[^1])}.";

        string Told(SweepMember member) => $"{Words.Number(member.Objective!.Value)} ({Label(member, fields)})";
    }

    // Lines along the numeric field with the most values, where the other fields make few enough of them. Otherwise bars.
    private static Html Comparison(List<SweepMember> scored, List<string> fields)
    {
        var along = fields.Where(field => scored.TrueForAll(member => Numeric(member, field) is not null))
            .MaxBy(field => scored.Select(member => Numeric(member, field)).Distinct().Count());
        var lines = scored.GroupBy(member => Label(member, fields.Where(field => field != along))).ToList();
        if (along is null || lines.Count > MostLines)
        {
            return new BarChart(
                "Objective of each member",
                "Member",
                [.. scored.Select(member => member.Id.Split('~')[^1])],
                new Scale("Objective", Words.Short))
                .Bars("Objective", scored.Select(member => member.Objective!.Value))
                .ToHtml();
        }

        var chart = new Chart($"Objective against {along}", new Scale(along), new Scale("Objective", Words.Short));
        foreach (var line in lines)
        {
            chart.Line(line.Key, line.Select(member => (Numeric(member, along)!.Value, member.Objective!.Value)).Order());
        }

        return chart.ToHtml();
    }

    private static ReportTable<SweepMember> Members(SweepResult result, List<string> fields)
    {
        var table = ReportTable.Of(result.Members).Text("Member", member => member.Id, "id");
        foreach (var field in fields)
        {
            table = result.Members.All(member => member.Parameters[field] is null || Numeric(member, field) is not null)
                ? table.Number(
                    field, member => Numeric(member, field), show: value => FormattableString.Invariant($"{value}"))
                : table.Text(field, member => member.Parameters[field] is { } value ? Plain(value) : null);
        }

        return table.Text("Status", member => member.Status, "status")
            .Number("Objective", member => member.Objective, "objective")
            .Number("Bound", member => member.Bound, "bound")
            .Number("Gap", member => member.Gap, "gap", Words.Percent);
    }

    private static ReportTable<SweepInvestment> Investments(IEnumerable<SweepInvestment> investments, int plans) =>
        ReportTable.Of(investments)
        .Text("Kind", investment => investment.List, "list")
        .Text("Investment", investment => Plain(investment.Item), "item")
        .Number("Plans", investment => investment.Plans, "plans")
        .Number("Share of plans", investment => (double)investment.Plans / plans, "share", Words.Percent);

    private static double? Numeric(SweepMember member, string field) =>
        member.Parameters[field] is JsonValue value && value.TryGetValue(out double number) ? number : null;

    private static string Label(SweepMember member, IEnumerable<string> fields) =>
        string.Join(
            ", ",
            fields.Where(member.Parameters.ContainsKey).Select(field => $"{field} = {Plain(member.Parameters[field])}"));

    private static string Plain(JsonNode? node) => node switch
    {
        JsonObject fields => string.Join(", ", fields.Select(field => $"{field.Key} {Plain(field.Value)}")),
        JsonArray items => $"[{string.Join("; ", items.Select(Plain))}]",
        _ => node?.ToString() ?? "",
    };
}
