using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;

namespace Stormline.Studies.Storms;

/// <summary>The <c>loads</c> field.</summary>
internal sealed record LoadOptions
{
    /// <summary>
    /// A table with the columns <c>load</c> and <c>priority</c>. A load that is left out has priority 1.
    /// </summary>
    public string? Priorities { get; init; }

    /// <summary>
    /// A table by <c>load</c>, with any of <c>customers</c>, <c>class</c>, <c>critical</c> and <c>priority</c>.
    /// </summary>
    public string? Customers { get; init; }

    /// <summary>The priority of a load that this table calls critical, where no table gives it one.</summary>
    [Range(0.0, LoadPriorities.Highest)]
    public double CriticalPriority { get; init; } = 3;

    /// <summary>Hourly load levels: a list of numbers, a file of them, <c>summer</c> or <c>flat</c>.</summary>
    public JsonNode? Shape { get; init; }

    /// <summary>The standard deviation of each load's own multiplier.</summary>
    [Range(0.0, 0.2)]
    public double Spread { get; init; } = 0.02;
}
