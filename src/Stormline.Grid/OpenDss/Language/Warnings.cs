using System.Runtime.CompilerServices;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// Collects warnings. A converted model repeats one habit thousands of times, so each kind is cut short.
/// </summary>
internal sealed class Warnings
{
    private const int MostOfAKind = 5;
    private readonly List<(string Kind, string Place, string Message)> all = [];

    /// <param name="kind">Groups the warnings. By default it is the source text of the message.</param>
    public void Add(string place, string message, [CallerArgumentExpression(nameof(message))] string kind = "") =>
        all.Add((kind, place, message));

    public IReadOnlyList<string> ToList() =>
        [
            .. all.Distinct()
                .GroupBy(warning => warning.Kind)
                .SelectMany(kind =>
                {
                    var lines = kind.Select(warning => $"{warning.Place}: {warning.Message}").ToList();
                    return lines.Count <= MostOfAKind
                        ? lines
                        : [$"{lines[0]} There are {lines.Count - 1} more like this."];
                }),
        ];
}
