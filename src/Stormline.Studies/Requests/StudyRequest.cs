using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Stormline.Optimization.Progress;
using Stormline.Studies.Catalog;

namespace Stormline.Studies.Requests;

/// <summary>
/// The fields that every request has. <see cref="RequestReader"/> checks each field against its type, its
/// <c>required</c> modifier and its validation attributes; a property's initial value is its default.
/// </summary>
internal abstract record StudyRequest
{
    public const string IdPattern = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";
    public const string IdRule = "Use 1 to 64 letters, digits, '.', '_' or '-', starting with a letter or digit.";

    [JsonPropertyOrder(-4)]
    public required string Kind { get; init; }

    /// <summary>Sent again with the same id and content, it is the same study.</summary>
    [JsonPropertyOrder(-3)]
    [RegularExpression(IdPattern, ErrorMessage = IdRule)]
    [MinLength(1, ErrorMessage = IdRule)] // A pattern lets empty text pass.
    public string? Id { get; init; }

    /// <summary>The title of the report.</summary>
    [JsonPropertyOrder(-2)]
    [MaxLength(500)]
    public string? Name
    {
        get;
        init => field = string.IsNullOrWhiteSpace(value) ? null : value;
    }

    /// <summary>The name of files stored earlier on the server.</summary>
    [JsonPropertyOrder(-1)]
    public string? Inputs { get; init; }

    /// <summary>When the orchestrator ends the solve. Null for a study that has no iterations.</summary>
    public virtual StopRule? StopRule() => null;

    public GapRule Gaps() => new(StudyCatalog.SenseOf(Kind), StopRule()?.AbsoluteGap ?? GapRule.DefaultAbsolute);
}
