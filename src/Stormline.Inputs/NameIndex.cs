namespace Stormline.Inputs;

/// <summary>
/// Finds a name that a user wrote, in any letter case, with or without its OpenDSS class as in <c>Line.L5</c>.
/// </summary>
/// <param name="kind">What the names are of, such as "line".</param>
internal sealed class NameIndex(string kind, IReadOnlyList<string> names)
{
    // Each suggestion compares every name, which would make a large file for the wrong feeder slow to refuse.
    private const int MostSuggestions = 50;

    private readonly Dictionary<string, int> places = names
        .Index()
        .DistinctBy(name => name.Item, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(name => name.Item, name => name.Index, StringComparer.OrdinalIgnoreCase);

    private int misses;

    /// <summary>Adds an error for each item of a request's list whose name an earlier item has.</summary>
    public static void RefuseRepeats(IEnumerable<string> names, string listPlace, InputErrors errors)
    {
        var byName = names.Index().GroupBy(name => name.Item, StringComparer.OrdinalIgnoreCase);
        foreach (var (index, name) in byName.SelectMany(same => same.Skip(1)))
        {
            errors.Add($"{listPlace}[{index}]", $"The name '{Excerpt.Of(name)}' is given twice.");
        }
    }

    /// <summary>The name's place in the list. Null after adding an error.</summary>
    public int? Find(string written, string place, InputErrors errors)
    {
        var bare = written.StartsWith($"{kind}.", StringComparison.OrdinalIgnoreCase)
            ? written[(kind.Length + 1)..]
            : NumberText.AsName(written);
        if (places.TryGetValue(written, out var index) || places.TryGetValue(bare, out index))
        {
            return index;
        }

        var suggestion = ++misses <= MostSuggestions ? Spelling.Suggest(bare, names) : "";
        errors.Add(place, $"Unknown {kind} '{Excerpt.Of(written)}'.{suggestion}");
        return null;
    }
}
