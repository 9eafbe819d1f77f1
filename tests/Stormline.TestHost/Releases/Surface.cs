using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using Stormline.Api;
using Stormline.Cli;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Orchestration;
using Stormline.Studies;
using Stormline.Studies.Catalog;
using Stormline.Studies.Schemas;

namespace Stormline.TestHost.Releases;

/// <summary>Every name that a script, a client or a stored orchestration may rely on, one to a line.</summary>
internal static class Surface
{
    private static readonly JsonSerializerOptions Options = new(StudyJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static IReadOnlyList<string> Lines() =>
        [
            .. CommandLine.Commands(StudyKinds.BuiltIn).Subcommands.SelectMany(Of),
            .. ApiRoutes.All.SelectMany(Of),
            .. PipelineTasks.Orchestrators.Keys.Concat(PipelineTasks.Activities.Keys).Select(name => $"task {name}"),
            .. from kind in StudyCatalog.BuiltIn.Kinds
            let schema = JsonNode.Parse(RequestSchema.Text(kind))!
            from field in Fields(schema, schema, "$")
            select $"request {kind} {field}",
        ];

    private static IEnumerable<string> Of(Command command) =>
        [
            $"command {command.Name}",
            .. command.Arguments.Select((argument, index) => $"command {command.Name} {index + 1}:{argument.Name}"),
            .. command
                .Options.SelectMany(option => option.Aliases.Prepend(option.Name))
                .Select(flag => $"command {command.Name} {flag}"),
        ];

    private static IEnumerable<string> Of(ApiRoute route) =>
        [
            $"route {route.Method} {route.Template} answers {route.Status}",
            .. route.Query.Keys.Select(name => $"route {route.Method} {route.Template}?{name}"),
            .. Fields(route.Reads).Select(field => $"route {route.Method} {route.Template} takes {field}"),
            .. Fields(route.Returns).Select(field => $"route {route.Method} {route.Template} gives {field}"),
        ];

    private static IEnumerable<string> Fields(Type? body) =>
        body is not null && Options.GetJsonSchemaAsNode(body) is var schema ? Fields(schema, schema, "$") : [];

    // Each field that holds a plain value, and each word that an enum takes.
    private static IEnumerable<string> Fields(JsonNode root, JsonNode? schema, string path) =>
        schema switch
        {
            not JsonObject => [path],
            _ when schema["$ref"] is { } link => Fields(
                root,
                $"{link}".Split('/')[1..].Aggregate(root, (node, step) => node[step]!),
                path
            ),
            _ when schema["properties"] is JsonObject fields => fields.SelectMany(field =>
                Fields(root, field.Value, $"{path}.{field.Key}")
            ),
            _ when schema["items"] is { } item => Fields(root, item, $"{path}[]"),
            _ when schema["additionalProperties"] is { } entry => Fields(root, entry, $"{path}.*"),
            _ when schema["enum"] is JsonArray words => words.Select(word => $"{path} = {word}"),
            _ => [path],
        };
}
