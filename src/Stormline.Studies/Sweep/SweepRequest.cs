using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Sweep;

/// <summary>
/// Many variants of one study. Each entry of <see cref="List"/> meets each point of <see cref="Vary"/>.
/// </summary>
internal sealed record SweepRequest : StudyRequest
{
    /// <summary>The path of the request to vary, or that request itself.</summary>
    public required JsonNode Study { get; init; }

    /// <summary>A grid: the values of each field, by its path, such as <c>risk.alpha</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<JsonNode?>> Vary { get; init; } =
        new Dictionary<string, IReadOnlyList<JsonNode?>>();

    /// <summary>Variants given one by one, each as field paths and their values.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, JsonNode?>> List { get; init; } = [];

    /// <summary>How many members run at once.</summary>
    [Range(1, 200)]
    public int MaxConcurrent { get; init; } = 4;

    /// <summary>Text, so that a time with no offset is refused rather than read in the server's zone.</summary>
    public string? StartAt { get; init; }

    /// <summary>Saves the sweep for the nightly timer.</summary>
    public bool Nightly { get; init; }
}
