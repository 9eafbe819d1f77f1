using System.Text.RegularExpressions;

namespace Stormline.Pipeline.Storage;

/// <summary>
/// The names that users give to studies and to stored inputs. They are safe in a URL, a row key and a blob name.
/// </summary>
internal static partial class Names
{
    public const string Rule = "Use 1 to 64 letters, digits, '.', '_' or '-', starting with a letter or digit.";

    public static bool IsValid(string name) => Pattern().IsMatch(name);

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex Pattern();
}
