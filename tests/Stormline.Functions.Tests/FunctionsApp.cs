using System.Text.Json.Nodes;
using Stormline.Testing;

namespace Stormline.Functions.Tests;

/// <summary>The files that the Functions host reads, as the build left them.</summary>
internal static class FunctionsApp
{
    public static string Output { get; } =
        Path.Combine(
            TestPaths.Repository,
            "src",
            "Stormline.Functions",
            Path.GetRelativePath(
                Path.Combine(TestPaths.Repository, "tests", "Stormline.Functions.Tests"),
                AppContext.BaseDirectory
            )
        );

    public static JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(Output, name)))!;

    /// <summary>Each function's name, and its binding of the given type.</summary>
    public static Dictionary<string, JsonNode> Bindings(string type) =>
        Read("functions.metadata")
            .AsArray()
            .SelectMany(function =>
                function!["bindings"]!
                    .AsArray()
                    .Where(binding => type.Equals((string?)binding!["type"], StringComparison.OrdinalIgnoreCase))
                    .Select(binding => KeyValuePair.Create((string)function["name"]!, binding!))
            )
            .ToDictionary();
}
