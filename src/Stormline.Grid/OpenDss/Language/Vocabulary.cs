namespace Stormline.Grid.OpenDss;

/// <summary>Words in the order of OpenDSS, which decides what an abbreviation or an unnamed value means.</summary>
internal sealed class Vocabulary
{
    private readonly Dictionary<string, int> exact = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] words;

    public Vocabulary(string text)
    {
        words = text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        for (var i = 0; i < words.Length; i++)
        {
            exact[words[i]] = i;
        }
    }

    public IReadOnlyList<string> Words => words;

    /// <summary>The position of the word, or else of the first that it abbreviates, or else -1.</summary>
    public int IndexOf(string written) =>
        exact.TryGetValue(written, out var index)
            ? index
            : Array.FindIndex(words, word =>
                written.Length > 0 && word.StartsWith(written, StringComparison.OrdinalIgnoreCase)
            );

    public string? Find(string written) => IndexOf(written) is >= 0 and var index ? words[index] : null;
}
