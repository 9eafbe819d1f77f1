using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Stormline.Inputs;

/// <summary>
/// Turns a file's bytes into text: UTF-8, UTF-16 or UTF-32 where they fit, and Windows-1252 otherwise.
/// </summary>
internal static partial class TextDecoding
{
    private const int BytesSampled = 4096;
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    public static string Decode(InputFile file)
    {
        var bytes = Gzip.Unpacked(file);
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InputException(
                file.Path,
                "This is a workbook or an archive, not text. Save it as CSV or plain text."
            );
        }

        var text = Detect(bytes)?.GetString(bytes) ?? DecodeMixed(bytes);

        // Files that were joined end to end have marks in the middle too.
        text = text.Replace(ByteOrderMark.ToString(), "", StringComparison.Ordinal).TrimEnd('\0', DosEndOfFile);
        text = text.Contains('\0') ? StrayZeros().Replace(text, "") : text;
        var zero = text.IndexOf('\0');
        return zero < 0
            ? Accents.Compose(text)
            : throw new InputException(
                file.Place(text.AsSpan(0, zero).Count('\n') + 1),
                "This line holds a zero byte, so the file is damaged or is not text."
            );
    }

    /// <summary>
    /// Whether a text from this file looks like another alphabet's code page, misread as Windows-1252.
    /// </summary>
    public static bool IsGarbled(InputFile file, string text) =>
        text.Where((_, i) => i >= 3 && !text.AsSpan(i - 3, 4).ContainsAnyInRange('\0', '\x7F')).Any()
        && Detect(Gzip.Unpacked(file)) is null;

    // Exports leave zero bytes at the end of a line, and lone ones at its start or in a script's comment. Any other
    // may stand where text was lost.
    [GeneratedRegex(@"(?<!\0)\0(?:(?>[\0 \t]*)(?=[\r\n]|$)|(?!\0)(?<=(?:^|[\r\n]|(?:!|//)[^\r\n]{0,500})\0))")]
    private static partial Regex StrayZeros();

    // A UTF-8 file that an older editor has touched holds both encodings.
    private static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        while (!bytes.IsEmpty)
        {
            var isUtf8 = Rune.DecodeFromUtf8(bytes, out var letter, out var length) == OperationStatus.Done;
            text.Append(isUtf8 ? letter.ToString() : Windows1252.GetString(bytes[..length]));
            bytes = bytes[length..];
        }

        return text.ToString();
    }

    private static Encoding? Detect(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return UnmarkedUtf16(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : null);
    }

    // Digits and Latin letters have a zero in every other byte.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var pairs = Math.Min(bytes.Length, BytesSampled) / 2;
        var (littleEndian, bigEndian) = (0, 0);
        for (var i = 0; i < pairs; i++)
        {
            littleEndian += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
            bigEndian += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
        }

        return 2 * littleEndian > pairs ? Encoding.Unicode
            : 2 * bigEndian > pairs ? Encoding.BigEndianUnicode
            : null;
    }
}
