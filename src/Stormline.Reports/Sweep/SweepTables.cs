using System.Text.Json.Nodes;
using Stormline.Reports.Pages;
using Stormline.Studies.Sweep;

namespace Stormline.Reports.Sweep;

/// <summary>A sweep's members and investments as tables, with their JSON values in words.</summary>
internal sealed class SweepTables(SweepResult result)
{
    /// <summary>The paths of the fields that are varied.</summary>
    public IReadOnlyList<string> Fields { get; } =
    [.. result.Members.SelectMany(member => member.Parameters.Select(varied => varied.Key)).Distinct()];

    public static double? Numeric(SweepMember member, string field) =>
        member.Parameters[field] is JsonValue value && value.TryGetValue(out double number) ? number : null;

    public static string Label(SweepMember member, IEnumerable<string> fields) =>
        string.Join(
            ", ",
            fields.Where(member.Parameters.ContainsKey).Select(field => $"{field} = {Plain(member.Parameters[field])}")
        );

    public ReportTable<SweepMember> Members(string objective, Func<double, string> show)
    {
        var table = ReportTable.Of(result.Members).Text("Member", member => member.Id, "id");
        foreach (var field in Fields)
        {
            table = result.Members.All(member => member.Parameters[field] is null || Numeric(member, field) is not null)
                ? table.Number(field, member => Numeric(member, field), show: InFull)
                : table.Text(field, member => member.Parameters[field] is { } value ? Plain(value) : null);
        }

        return table
            .Text("Status", member => member.Status, "status")
            .Number(objective, member => member.Objective, "objective", show)
            .Number("Bound", member => member.Bound, "bound", show)
            .Number("Gap", member => member.Gap, "gap", Words.Percent);
    }

    public ReportTable<SweepInvestment> Investments(IEnumerable<SweepInvestment> some) =>
        ReportTable
            .Of(some)
            .Text("Kind", investment => investment.List, "list")
            .Text("Investment", investment => Plain(investment.Item), "item")
            .Number("Plans", investment => investment.Plans, "plans")
            .Number("Share of plans", investment => (double)investment.Plans / result.Plans, "share", Words.Percent);

    private static string InFull(double value) => FormattableString.Invariant($"{value}");

    private static string Plain(JsonNode? node) =>
        node switch
        {
            JsonObject fields => string.Join(", ", fields.Select(field => $"{field.Key} {Plain(field.Value)}")),
            JsonArray items => $"[{string.Join("; ", items.Select(Plain))}]",
            _ => node?.ToString() ?? "",
        };
}
