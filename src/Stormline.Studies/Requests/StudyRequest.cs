using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Stormline.Optimization.Progress;

namespace Stormline.Studies.Requests;

/// <summary>
/// The fields that every request has. <see cref="RequestReader"/> checks each field against its type, its
/// <c>required</c> modifier and its validation attributes; a property's initial value is its default.
/// </summary>
internal abstract record StudyRequest
{
    [JsonPropertyOrder(-4)]
    public required string Kind { get; init; }

    /// <summary>Sent again with the same id and content, it is the same study.</summary>
    [JsonPropertyOrder(-3)]
    [RegularExpression(
        "[A-Za-z0-9][A-Za-z0-9._-]{0,63}",
        ErrorMessage = "Use 1 to 64 letters, digits, '.', '_' or '-', starting with a letter or digit."
    )]
    public string? Id { get; init; }

    /// <summary>The title of the report.</summary>
    [JsonPropertyOrder(-2)]
    [MaxLength(500)]
    public string? Name { get; init; }

    /// <summary>The name of files stored earlier on the server.</summary>
    [JsonPropertyOrder(-1)]
    public string? Inputs { get; init; }

    /// <summary>When the orchestrator ends the solve. Null for a study that has no iterations.</summary>
    public virtual StopRule? StopRule() => null;
}
