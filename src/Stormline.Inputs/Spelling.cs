using Fastenshtein;

namespace Stormline.Inputs;

/// <summary>Suggests the known name that a user most likely meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 200;

    /// <summary>A sentence to append to an error, or nothing when there are no known names.</summary>
    public static string Suggest(string written, IEnumerable<string> known)
    {
        var distance = new Levenshtein(written[..Math.Min(written.Length, LongestCompared)].ToUpperInvariant());
        var nearest = known.MinBy(name => distance.DistanceFrom(name.ToUpperInvariant()));
        return nearest is null ? "" : $" Did you mean '{nearest}'?";
    }

    /// <summary>Whether two names differ by no more than a slip of the keys.</summary>
    public static bool IsSlip(string written, string known) =>
        Math.Abs(written.Length - known.Length) <= 2
        && Levenshtein.Distance(written.ToUpperInvariant(), known.ToUpperInvariant()) <= 2;
}
