using Fastenshtein;

namespace Stormline.Inputs;

/// <summary>Suggests the known name that a user most likely meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 200;
    private const int ShortestPart = 3;

    /// <summary>A sentence to append to an error, or nothing when no known name resembles the written one.</summary>
    public static string Suggest(string written, IEnumerable<string> known) =>
        ByDistance(written, known).FirstOrDefault(each => each.Resembles).Name is { } meant
            ? $" Did you mean '{meant}'?"
            : "";

    /// <summary>The same, but where no known name resembles the written one, it still gives the nearest.</summary>
    public static string SuggestNearest(string written, IReadOnlyCollection<string> known) =>
        Suggest(written, known) is { Length: > 0 } suggestion ? suggestion
        : known.Count > 0 ? $" The nearest known one is '{ByDistance(written, known).First().Name}'."
        : "";

    /// <summary>Whether two names differ by no more than a slip of the keys.</summary>
    public static bool IsSlip(string written, string known) =>
        Math.Abs(written.Length - known.Length) <= 2
        && Levenshtein.Distance(written.ToUpperInvariant(), known.ToUpperInvariant()) <= 2;

    private static IEnumerable<(string Name, bool Resembles)> ByDistance(string written, IEnumerable<string> known)
    {
        var upper = written[..Math.Min(written.Length, LongestCompared)].ToUpperInvariant();
        var levenshtein = new Levenshtein(upper);
        return from name in known
               let other = name.ToUpperInvariant()
               let distance = levenshtein.DistanceFrom(other)
               orderby distance
               select (name, Resembles(upper, other, distance));
    }

    // Half of the letters are right, or two are swapped, or one name is part of the other.
    private static bool Resembles(string one, string other, int distance)
    {
        var (shorter, longer) = one.Length < other.Length ? (one, other) : (other, one);
        return 2 * distance <= longer.Length
            || (distance == 2 && one.Order().SequenceEqual(other.Order()))
            || (shorter.Length >= ShortestPart && longer.Contains(shorter, StringComparison.Ordinal));
    }
}
