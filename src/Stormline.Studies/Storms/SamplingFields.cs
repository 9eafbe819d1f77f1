using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stormline.Studies.Storms;

/// <summary>The fields of a request that have no effect beside a damage file.</summary>
internal static class SamplingFields
{
    // These are listed, and not the others, so that a new field for sampling cannot be forgotten.
    private static readonly string[] UsedWithAFile =
    [
        "scenarios.file",
        "scenarios.startHour",
        "scenarios.sun.inStorm",
        "scenarios.sun.afterStorm",
        "poles.existing",
        "poles.spanFt",
        "loads.priorities",
        "loads.customers",
        "loads.criticalPriority",
        "loads.shape",
    ];

    /// <summary>Those that differ from their defaults.</summary>
    public static IEnumerable<string> Changed(ScenarioOptions scenarios, PoleOptions poles, LoadOptions loads) =>
        [
            .. Changed("scenarios", scenarios),
            .. Changed("poles", poles),
            .. loads.Shape is null ? Changed("loads", loads) : [],
        ];

    private static IEnumerable<string> Changed(string field, object options) =>
        Changed(field, ToJson(options), ToJson(Activator.CreateInstance(options.GetType())));

    private static IEnumerable<string> Changed(string field, JsonNode? given, JsonNode? usual) =>
        UsedWithAFile.Contains(field) || JsonNode.DeepEquals(given, usual) ? []
        : given is JsonObject parts && usual is JsonObject
            ? parts.SelectMany(part => Changed($"{field}.{part.Key}", part.Value, usual[part.Key]))
        : [field];

    private static JsonNode? ToJson(object? options) => JsonSerializer.SerializeToNode(options, StudyJson.Options);
}
