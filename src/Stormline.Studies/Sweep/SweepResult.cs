using System.Text.Json.Nodes;
using Stormline.Studies.Results;

namespace Stormline.Studies.Sweep;

/// <summary>The members side by side. The objective is the best of those that completed.</summary>
internal sealed record SweepResult : StudyResult<SweepRequest>
{
    /// <summary>The kind of study that is varied, which gives the objectives their unit.</summary>
    public string? MemberKind { get; init; }

    /// <summary>Whether a higher objective is better.</summary>
    public bool Maximises { get; init; }

    public required IReadOnlyList<SweepMember> Members { get; init; }

    /// <summary>The completed members that have a plan. Agreement is among these.</summary>
    public required int Plans { get; init; }

    /// <summary>The investments that are in every plan, in the shape of a <c>plan</c>.</summary>
    public required JsonObject Agreed { get; init; }

    /// <summary>Every investment that is in some plan, the most often chosen first.</summary>
    public required IReadOnlyList<SweepInvestment> Investments { get; init; }
}

/// <param name="Parameters">The fields that the member sets, by path.</param>
/// <param name="Status"><c>completed</c>, <c>failed</c> or <c>cancelled</c>.</param>
internal sealed record SweepMember(
    string Id,
    JsonObject Parameters,
    string Status,
    double? Objective,
    double? Bound,
    double? Gap,
    string? Error
);

/// <param name="List">The list of the plan that holds it, such as <c>switches</c>.</param>
/// <param name="Plans">How many plans have it.</param>
internal sealed record SweepInvestment(string List, JsonNode Item, int Plans);
