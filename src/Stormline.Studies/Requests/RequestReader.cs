using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;

namespace Stormline.Studies.Requests;

/// <summary>Reads a request's JSON, and reports every fault with its path.</summary>
internal static class RequestReader
{
    public const int DeepestNesting = 32;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = DeepestNesting,
    };

    /// <summary>Parses a JSON object, which may have comments, trailing commas and any common encoding.</summary>
    public static JsonObject Parse(InputFile file)
    {
        var text = file.ReadText();
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            var errors = new InputErrors();
            var root = Copy(document.RootElement, "$", errors);
            errors.ThrowIfAny();
            return root as JsonObject
                ?? throw new InputException(
                    file.Place(1),
                    "A request is a JSON object, such as { \"kind\": \"design\" }."
                );
        }
        catch (JsonException exception)
        {
            var line = (int)(exception.LineNumber ?? 0);
            throw new InputException(file.Place(line + 1), $"This is not valid JSON. {Reason(exception, text, line)}");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(file.Path, "A text in this JSON has a \\u escape that is no character.");
        }
    }

    /// <summary>Reads a value, or throws with all its faults.</summary>
    public static T Read<T>(JsonObject json)
        where T : class
    {
        var errors = new InputErrors();
        var value = Read<T>(json, errors);
        errors.ThrowIfAny();
        return value;
    }

    /// <summary>
    /// Reads a value. A faulty field is added to <paramref name="errors"/> and takes its default, so that the caller
    /// can go on to check the files. Throws when a required field is faulty.
    /// </summary>
    public static T Read<T>(JsonObject json, InputErrors errors)
        where T : class
    {
        var sound = new FieldChecker(errors).Clean(json, typeof(T), "$") ?? throw errors.ToException();
        return sound.Deserialize<T>(StudyJson.Options) ?? throw errors.ToException();
    }

    private static string Reason(JsonException exception, string text, int line) =>
        string.IsNullOrWhiteSpace(text) ? "It is empty."
        : exception.Message.Contains("escap", StringComparison.Ordinal)
        || exception.Message.Contains("hex digit", StringComparison.Ordinal)
            ? "A \\ starts an escape. Write paths with /."
        : text.Split('\n').ElementAtOrDefault(line).AsSpan().ContainsAny('\u201C', '\u201D')
            ? "Use straight quotes, not curly ones."
        : exception
            .Message.Split(" LineNumber:")[0]
            .Replace(" Change the reader options.", "", StringComparison.Ordinal);

    // Field names match in any letter case, so a name given twice is refused here, where its path is known.
    private static JsonNode? Copy(JsonElement element, string path, InputErrors errors)
    {
        var options = new JsonNodeOptions { PropertyNameCaseInsensitive = true };
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                var fields = new JsonObject(options);
                foreach (var field in element.EnumerateObject())
                {
                    if (!fields.TryAdd(Accents.Compose(field.Name), Copy(field.Value, $"{path}.{field.Name}", errors)))
                    {
                        errors.Add($"{path}.{field.Name}", "This field is given twice.");
                    }
                }

                return fields;
            case JsonValueKind.Array:
                return new JsonArray(
                    options,
                    [.. element.EnumerateArray().Select((item, i) => Copy(item, $"{path}[{i}]", errors))]
                );
            case JsonValueKind.String:
                // An accent written as a \u escape was no accent yet when the file was decoded.
                return JsonValue.Create(Accents.Compose(element.GetString()!), options);
            default:
                return JsonValue.Create(element.Clone(), options);
        }
    }
}
