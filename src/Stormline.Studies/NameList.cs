namespace Stormline.Studies;

/// <summary>Lists names in a message without letting it grow long.</summary>
internal static class NameList
{
    private const int MostNamed = 12;

    public static string Of(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNamed))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    /// <summary>Adds one warning for all these names, if there are any.</summary>
    public static void Warn(List<string> warnings, string what, IEnumerable<string> names)
    {
        if (names.ToList() is { Count: > 0 } all)
        {
            warnings.Add($"{what}: {Of(all)}.");
        }
    }
}
