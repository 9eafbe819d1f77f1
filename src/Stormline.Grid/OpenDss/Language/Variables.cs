using System.Text.RegularExpressions;

namespace Stormline.Grid.OpenDss;

/// <summary>The variables of a script, such as <c>@kv</c>.</summary>
internal sealed partial class Variables
{
    // Far above any number or bus. It stops variables that repeat each other from filling the memory.
    private const int LongestItem = 100;

    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);

    public void Define(Token assignment) => values[assignment.Name ?? ""] = assignment.Text;

    /// <summary>A variable may stand for a whole value, for the bus in <c>@bus.1.2</c>, or in an array.</summary>
    public Token Substitute(Token token) =>
        token.Text.Contains('@')
            ? token with
            {
                Text = values.GetValueOrDefault(token.Text) ?? Mention().Replace(token.Text, Item),
            }
            : token;

    private string Item(Match mention) =>
        values.GetValueOrDefault(mention.Value) is { Length: <= LongestItem } value ? value : mention.Value;

    [GeneratedRegex("""(?<=^|[\s,|"'(\[{])@[^\s,|"')\]}.]+""")]
    private static partial Regex Mention();
}
