using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using Stormline.Pipeline.Kinds;
using Stormline.Studies;

namespace Stormline.Api;

/// <summary>The OpenAPI 3.1 description, made from the list of routes and the types that they return.</summary>
internal static class OpenApiDocument
{
    private static readonly JsonSerializerOptions Options = new(StudyJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static object Describe(StudyKinds kinds) =>
        new
        {
            openapi = "3.1.0",
            info = new
            {
                title = "Stormline",
                version = typeof(OpenApiDocument).Assembly.GetName().Version!.ToString(3),
                description = "Storm studies for power distribution grids.",
            },
            servers = new[] { new { url = ApiRoutes.Prefix } },
            paths = ApiRoutes
                .All.GroupBy(route => route.Template)
                .ToDictionary(
                    path => $"/{path.Key}",
                    path =>
                        path.ToDictionary(route => route.Method.ToLowerInvariant(), route => Operation(route, kinds))
                ),
            components = new
            {
                schemas = new { problem = Schema(typeof(Problem)) },
                securitySchemes = new
                {
                    key = new
                    {
                        type = "apiKey",
                        @in = "header",
                        name = AccessGuard.KeyHeader,
                    },
                },
            },

            // The empty requirement stands for a local server with no key.
            security = new object[] { new { key = Array.Empty<string>() }, new { } },
        };

    private static Dictionary<string, object> Operation(ApiRoute route, StudyKinds kinds)
    {
        var inPath = route.Template.Split('/').Where(part => part.StartsWith('{')).Select(part => part.Trim('{', '}'));
        var operation = new Dictionary<string, object>
        {
            ["operationId"] = route.Name,
            ["summary"] = route.Summary,
            ["parameters"] = inPath
                .Select(name => Parameter(name, "path", $"The {name}."))
                .Concat(route.Query.Select(query => Parameter(query.Key, "query", query.Value)))
                .ToList(),
            ["responses"] = new Dictionary<string, object>
            {
                [$"{route.Status}"] = route.Returns is null
                    ? Response("Done.", route.Serves, new JsonObject())
                    : Response("Done.", MediaTypes.Json, Schema(route.Returns)),
                ["default"] = Response(
                    "400 bad input, 401 or 403 no access, 404 unknown, 409 conflict or no result yet, "
                        + "413 too large, 503 storage is away.",
                    MediaTypes.Problem,
                    new JsonObject { ["$ref"] = "#/components/schemas/problem" }
                ),
            },
        };
        if (route.IsOpen)
        {
            operation["security"] = Array.Empty<object>();
        }

        if (route.Takes.Count > 0)
        {
            object json = new { schema = route.Reads is null ? Request(kinds) : Schema(route.Reads) };
            operation["requestBody"] = new
            {
                required = true,
                content = route.Takes.ToDictionary(type => type, type => type == MediaTypes.Json ? json : new { }),
            };
        }

        return operation;
    }

    private static object Parameter(string name, string place, string description) =>
        new
        {
            name,
            @in = place,
            required = place == "path",
            description,
            schema = new { type = "string" },
        };

    private static object Response(string description, string? mediaType, JsonNode schema) =>
        mediaType is null
            ? new { description }
            : new { description, content = new Dictionary<string, object> { [mediaType] = new { schema } } };

    private static object Request(StudyKinds kinds) =>
        new
        {
            type = "object",
            description = "The fields that every request has. The manual lists those of each kind.",
            required = new List<string> { "kind" },
            properties = new
            {
                kind = new { type = "string", @enum = kinds.Catalog.Kinds },
                id = new
                {
                    type = "string",
                    description = "With the same content again it is the same study, and with other content a 409.",
                },
                name = new { type = "string" },
                inputs = new
                {
                    type = "string",
                    description = "The name of stored inputs that hold the request's files.",
                },
            },
        };

    private static JsonNode Schema(Type type) =>
        Options.GetJsonSchemaAsNode(type, new JsonSchemaExporterOptions { TreatNullObliviousAsNonNullable = true });
}
