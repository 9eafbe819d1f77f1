using System.Text;
using System.Text.RegularExpressions;
using ADRaffy.ENSNormalize;

namespace Stormline.Inputs;

/// <summary>macOS writes a letter and its accent as two characters, where other systems write one.</summary>
internal static partial class Accents
{
    /// <summary>Joins each letter with its marks, as Unicode's form C does.</summary>
    // The tool runs without ICU, and there string.Normalize does nothing.
    public static string Compose(string text) =>
        Ascii.IsValid(text) ? text : LetterWithMarks().Replace(text, letter => ENSNormalize.NF.NFC(letter.Value));

    // The range holds the vowels and endings of Korean syllables.
    [GeneratedRegex(@"\p{L}[\p{M}\u1160-\u11FF]+")]
    private static partial Regex LetterWithMarks();
}
