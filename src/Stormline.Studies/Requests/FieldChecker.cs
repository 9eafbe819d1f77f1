using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Stormline.Inputs;

namespace Stormline.Studies.Requests;

/// <summary>Walks JSON beside its type. The serializer stops at the first fault; this finds them all.</summary>
internal sealed class FieldChecker(InputErrors errors)
{
    private static readonly JsonSerializerOptions Options = new(StudyJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>A copy of the node without its faulty fields. Null when nothing usable is left.</summary>
    public JsonNode? Clean(JsonNode? node, Type declared, string path)
    {
        var info = Options.GetTypeInfo(Nullable.GetUnderlyingType(declared) ?? declared);
        return (info.Kind, node) switch
        {
            (_, null) => Fault(path, "A value is needed here, not null."),
            (JsonTypeInfoKind.Enumerable, JsonArray)
            or (JsonTypeInfoKind.Dictionary, JsonObject) when info.ElementType == typeof(JsonNode) => node.DeepClone(),
            (JsonTypeInfoKind.Object, JsonObject fields) => CleanObject(fields, info, path),
            (JsonTypeInfoKind.Enumerable, JsonArray items) => CleanList(items, info.ElementType!, path),
            (JsonTypeInfoKind.Dictionary, JsonObject entries) => CleanMap(entries, info.ElementType!, path),
            (JsonTypeInfoKind.None, _) => CleanValue(node, info.Type, path),
            (JsonTypeInfoKind.Enumerable, _) => Fault(path, "Expected a list in [ ]."),
            _ => Fault(path, "Expected an object in { }."),
        };
    }

    /// <summary>The rules on a field, which a positional record has on its parameter.</summary>
    public static IEnumerable<ValidationAttribute> Rules(JsonPropertyInfo property) =>
        new[] { property.AttributeProvider, property.AssociatedParameter?.AttributeProvider }
            .SelectMany(provider => provider?.GetCustomAttributes(inherit: true) ?? [])
            .OfType<ValidationAttribute>();

    private JsonObject? CleanObject(JsonObject fields, JsonTypeInfo info, string path)
    {
        var known = info
            .Properties.Where(property => property.Set is not null || property.AssociatedParameter is not null)
            .ToDictionary(property => property.Name, StringComparer.OrdinalIgnoreCase);
        var clean = new JsonObject();
        foreach (var (name, value) in fields.Where(field => field.Key != "$schema"))
        {
            if (!known.TryGetValue(name, out var property))
            {
                Fault($"{path}.{name}", $"Unknown field.{Spelling.SuggestNearest(name, known.Keys)}");
            }
            else if (
                value is not null
                && Clean(value, property.PropertyType, $"{path}.{name}") is { } sound
                && Obeys(sound, property, $"{path}.{name}")
            )
            {
                clean[property.Name] = sound;
            }
        }

        var missing = known.Values.Where(property => property.IsRequired && !clean.ContainsKey(property.Name)).ToList();
        foreach (var property in missing.Where(property => fields[property.Name] is null))
        {
            Fault($"{path}.{property.Name}", "This field is required.");
        }

        return missing.Count == 0 ? clean : null;
    }

    // A list goes whole or not at all, so that later errors keep their indexes.
    private JsonArray? CleanList(JsonArray items, Type itemType, string path)
    {
        var clean = items.Select((item, index) => Clean(item, itemType, $"{path}[{index}]")).ToArray();
        return clean.Contains(null) ? null : new JsonArray(clean);
    }

    private JsonObject? CleanMap(JsonObject entries, Type valueType, string path)
    {
        var clean = entries.ToDictionary(
            entry => entry.Key,
            entry => Clean(entry.Value, valueType, $"{path}.{entry.Key}")
        );
        return clean.ContainsValue(null) ? null : new JsonObject(clean);
    }

    private JsonNode? CleanValue(JsonNode node, Type type, string path)
    {
        if (type.IsEnum)
        {
            var names = Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName).ToList();
            return names.Find(name => name.Equals(node.ToString(), StringComparison.OrdinalIgnoreCase))
                ?? Fault(
                    path,
                    $"Expected one of {string.Join(", ", names)}.{Spelling.Suggest(node.ToString(), names)}"
                );
        }

        // Buses are often numbered, and counts are often saved as 20.0.
        if (node.GetValueKind() == JsonValueKind.Number && type == typeof(string))
        {
            return node.ToJsonString();
        }

        if (
            type == typeof(int)
            && node is JsonValue number
            && number.TryGetValue(out double whole)
            && double.IsInteger(whole)
            && Math.Abs(whole) <= int.MaxValue
        )
        {
            return (int)whole;
        }

        try
        {
            return node.Deserialize(type, Options) is double value && !double.IsFinite(value)
                ? Fault(path, "This number is too large.")
                : node.DeepClone();
        }
        catch (JsonException)
        {
            return Fault(path, $"Expected {Describe(type)}.");
        }
    }

    private bool Obeys(JsonNode node, JsonPropertyInfo property, string path)
    {
        foreach (var rule in Rules(property))
        {
            // A range on a list applies to each of its numbers.
            List<string> broken =
                rule is RangeAttribute && node is JsonArray items
                    ?
                    [
                        .. items
                            .Index()
                            .Where(item => !rule.IsValid(item.Item.Deserialize<double>()))
                            .Select(item => $"{path}[{item.Index}]"),
                    ]
                : rule.IsValid(node.Deserialize(property.PropertyType, Options)) ? []
                : [path];
            broken.ForEach(place => Fault(place, Describe(rule)));
            if (broken.Count > 0)
            {
                return false;
            }
        }

        return true;
    }

    private JsonNode? Fault(string path, string message)
    {
        errors.Add(path, message);
        return null;
    }

    private static string Describe(Type type) =>
        type == typeof(string) ? "text in quotes"
        : type == typeof(bool) ? "true or false"
        : type == typeof(double) ? "a number"
        : type == typeof(int) || type == typeof(long) ? "a whole number"
        : type == typeof(DateTimeOffset) ? "a date and time, such as 2027-01-31T22:00:00Z"
        : "another kind of value";

    private static string Describe(ValidationAttribute rule) =>
        rule switch
        {
            { ErrorMessage: { } message } => message,
            RangeAttribute range => string.Create(
                CultureInfo.InvariantCulture,
                $"Must be {(range.MinimumIsExclusive ? "above" : "at least")} {range.Minimum:#,0.######} "
                    + $"and {(range.MaximumIsExclusive ? "below" : "at most")} {range.Maximum:#,0.######}."
            ),
            MinLengthAttribute least => $"Needs a length of at least {least.Length}.",
            MaxLengthAttribute most => $"May have a length of at most {most.Length}.",
            _ => rule.FormatErrorMessage("value"),
        };
}
