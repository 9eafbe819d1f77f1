using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using Stormline.Studies.Catalog;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Schemas;

/// <summary>The JSON Schema of a kind's request, made from its type, for editors to complete and check it.</summary>
internal static class RequestSchema
{
    private static readonly JsonSerializerOptions Options = new(StudyJson.Indented)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepWritableFields } },
        RespectRequiredConstructorParameters = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NewLine = "\n",
    };

    public static string Text(string kind) => Of(StudyCatalog.BuiltIn.Find(kind, "kind")).ToJsonString(Options) + "\n";

    private static JsonObject Of(CatalogEntry entry)
    {
        var exported = Options.GetJsonSchemaAsNode(
            entry.Request,
            new() { TreatNullObliviousAsNonNullable = true, TransformSchemaNode = Enrich }
        );
        var fields = exported["properties"]!.AsObject();
        fields["kind"] = new JsonObject { ["const"] = entry.Kind };
        fields.Insert(0, "$schema", new JsonObject { ["type"] = "string" });
        return new JsonObject([
            new("$schema", "http://json-schema.org/draft-07/schema#"),
            new("title", $"Stormline {entry.Kind} request"),
            // Without these two, VS Code marks what the request reader accepts.
            new("allowComments", true),
            new("allowTrailingCommas", true),
            .. exported.AsObject().Select(keyword => KeyValuePair.Create(keyword.Key, keyword.Value?.DeepClone())),
        ]);
    }

    private static void KeepWritableFields(JsonTypeInfo type)
    {
        foreach (var computed in type.Properties.Where(property => property.Set is null).ToList())
        {
            type.Properties.Remove(computed);
        }
    }

    private static JsonObject Enrich(JsonSchemaExporterContext context, JsonNode node)
    {
        // A field that takes any JSON is exported as "true".
        var schema = node as JsonObject ?? [];
        if (schema["properties"] is JsonObject fields)
        {
            schema["additionalProperties"] = false;
            AddDefaults(fields, context.TypeInfo);
        }

        var own = context.PropertyInfo?.AttributeProvider is PropertyInfo property ? DocComments.Of(property) : null;
        if ((own ?? DocComments.Of(context.TypeInfo.Type)) is { } words)
        {
            schema.Insert(0, "description", words);
        }

        if (context.PropertyInfo is { } field)
        {
            foreach (var rule in FieldChecker.Rules(field))
            {
                AddRule(schema, rule);
            }
        }

        return schema;
    }

    // A property's initial value is its default. An object has none, since each of its fields has its own.
    private static void AddDefaults(JsonObject fields, JsonTypeInfo type)
    {
        var blank = type.CreateObject?.Invoke();
        foreach (var field in type.Properties.Where(field => blank is not null && !field.IsRequired))
        {
            if (JsonSerializer.SerializeToNode(field.Get!(blank!), Options) is (JsonValue or JsonArray) and var initial)
            {
                fields[field.Name]!["default"] = initial;
            }
        }
    }

    private static void AddRule(JsonObject schema, ValidationAttribute rule)
    {
        var items = schema["items"] as JsonObject;
        switch (rule)
        {
            case RangeAttribute range:
                // A range on a list applies to each of its numbers.
                (items ?? schema)[range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum"] = Number(range.Minimum);
                (items ?? schema)[range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum"] = Number(range.Maximum);
                break;
            case MinLengthAttribute least:
                schema[items is null ? "minLength" : "minItems"] = least.Length;
                break;
            case MaxLengthAttribute most:
                schema[items is null ? "maxLength" : "maxItems"] = most.Length;
                break;
            case RegularExpressionAttribute text:
                schema["pattern"] = $"^(?:{text.Pattern})$";
                break;
        }
    }

    private static double Number(object limit) => Convert.ToDouble(limit, CultureInfo.InvariantCulture);
}
