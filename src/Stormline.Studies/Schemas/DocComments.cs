using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Stormline.Studies.Schemas;

/// <summary>Reads the comments on request types, from the XML files beside their assemblies.</summary>
internal static partial class DocComments
{
    private static readonly ConcurrentDictionary<Assembly, ILookup<string?, XElement>> Members = [];

    public static string? Of(Type type) => Text(Find(type, $"T:{type.FullName}")?.Element("summary"));

    /// <summary>The compiler gives a positional record's property the comment on its parameter.</summary>
    public static string? Of(PropertyInfo property) =>
        Text(
            Find(property.DeclaringType!, $"P:{property.DeclaringType!.FullName}.{property.Name}")?.Element("summary")
        );

    private static XElement? Find(Type type, string id) => Members.GetOrAdd(type.Assembly, Read)[id].FirstOrDefault();

    private static ILookup<string?, XElement> Read(Assembly assembly)
    {
        var path = Path.ChangeExtension(assembly.Location, ".xml");
        return (File.Exists(path) ? XDocument.Load(path).Descendants("member") : []).ToLookup(member =>
            member.Attribute("name")?.Value
        );
    }

    private static string? Text(XElement? summary) =>
        summary is null ? null : Spaces().Replace(string.Concat(summary.Nodes().Select(Words)), " ").Trim();

    // A reference to a property becomes the name of its field.
    private static string Words(XNode node) =>
        node switch
        {
            XElement link when link.Attribute("cref") is { } target => JsonNamingPolicy.CamelCase.ConvertName(
                target.Value.Split('.')[^1]
            ),
            XElement code => code.Value,
            XText text => text.Value,
            _ => "",
        };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
