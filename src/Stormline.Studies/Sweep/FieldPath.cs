using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Stormline.Inputs;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Sweep;

/// <summary>The path of a field in a request, such as <c>risk.alpha</c> or <c>generators[0].kw</c>.</summary>
internal static partial class FieldPath
{
    public static bool IsValid(string path) =>
        WholePath().IsMatch(path) && Step().Count(path) <= RequestReader.DeepestNesting / 2;

    /// <summary>Sets the field, and makes the objects on the way to it. List items must exist.</summary>
    public static void Set(JsonObject request, string path, JsonNode? value)
    {
        var steps = Step().Matches(path);
        JsonNode? node = request;
        foreach (var (position, step) in steps.Index())
        {
            var last = position == steps.Count - 1;
            var index = step.Groups["index"] is { Success: true } digits
                ? int.Parse(digits.Value, CultureInfo.InvariantCulture)
                : -1;
            node = node switch
            {
                JsonObject fields when index < 0 => last
                    ? fields[step.Value] = value
                    : fields[step.Value] ??= new JsonObject(request.Options),
                JsonArray items when index >= 0 && index < items.Count => last ? items[index] = value : items[index],
                _ => throw new InputException(
                    $"$.{path}",
                    $"The study has no '{path[..(step.Index + step.Length)]}' to vary."
                ),
            };
        }
    }

    [GeneratedRegex(@"^[^.\[\]]+(\.[^.\[\]]+|\[[0-9]{1,6}\])*\z")]
    private static partial Regex WholePath();

    [GeneratedRegex(@"\[(?<index>[0-9]+)\]|[^.\[\]]+")]
    private static partial Regex Step();
}
