using System.Text.RegularExpressions;
using Stormline.Studies.Requests;

namespace Stormline.Pipeline.Storage;

/// <summary>
/// The names that users give to studies and to stored inputs. They are safe in a URL, a row key and a blob name.
/// </summary>
internal static partial class Names
{
    public const string Rule = StudyRequest.IdRule;

    public static bool IsValid(string name) => Pattern().IsMatch(name);

    [GeneratedRegex($@"^{StudyRequest.IdPattern}\z")]
    private static partial Regex Pattern();
}
