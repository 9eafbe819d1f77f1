using System.Text.Json;
using Stormline.Inputs;
using Stormline.Studies;
using Stormline.Studies.Catalog;
using Stormline.Studies.Results;

namespace Stormline.Reports;

/// <summary>The report and tables of a finished study.</summary>
public static class StudyReport
{
    private const string Place = "result.json";

    private static readonly JsonSerializerOptions Strict = new(StudyJson.Options) { RespectNullableAnnotations = true };

    /// <summary>Draws a result of any kind, from this release or an earlier one.</summary>
    /// <param name="resultJson">The text of the study's <c>result.json</c>.</param>
    /// <returns>The text of <c>report.html</c> and of each table, by file name.</returns>
    /// <exception cref="InputException">The text is not such a result.</exception>
    public static IReadOnlyDictionary<string, string> Render(string resultJson) =>
        KindReports.Render(Read(resultJson)).ToDictionary(file => file.Name, file => file.Text);

    private static StudyResult Read(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<Heading>(json, Strict) switch
            {
                { SchemaVersion: 1, Kind: var kind } => (StudyResult)
                    JsonSerializer.Deserialize(json, StudyCatalog.BuiltIn.Find(kind, "$.kind").Result, Strict)!,
                { SchemaVersion: > 1 } => throw new InputException(Place, "A later release wrote this result."),
                _ => throw new InputException(Place, "This is not a study's result: it has no schemaVersion."),
            };
        }
        catch (JsonException exception)
        {
            throw new InputException(Place, $"This is not a study's result. {exception.Message}");
        }
    }

    private sealed record Heading(int SchemaVersion, string? Kind);
}
