using System.IO.Compression;

namespace Stormline.Inputs;

/// <summary>Unpacks a gzipped file, as archives serve storm decks and long histories.</summary>
internal static class Gzip
{
    private const int MostMegabytes = 128;

    /// <summary>The content, unpacked if it is gzipped.</summary>
    public static ReadOnlySpan<byte> Unpacked(InputFile file)
    {
        if (file.Content.Span is not [0x1F, 0x8B, ..])
        {
            return file.Content.Span;
        }

        using var packed = new GZipStream(new MemoryStream(file.Content.ToArray()), CompressionMode.Decompress);
        using var unpacked = new MemoryStream();
        var buffer = new byte[1 << 16];
        try
        {
            while (packed.Read(buffer) is > 0 and var count)
            {
                unpacked.Write(buffer, 0, count);
                if (unpacked.Length > MostMegabytes << 20)
                {
                    throw new InputException(file.Path, $"This gzipped file unpacks to more than {MostMegabytes} MB.");
                }
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged(file);
        }

        // The stream ends quietly on a file that was cut short. A whole one ends on the length of its last member.
        var lastBytes = file.Content.Length < 18 ? 0 : BitConverter.ToUInt32(file.Content.Span[^4..]);
        return lastBytes > 0 && lastBytes <= unpacked.Length ? unpacked.ToArray() : throw Damaged(file);
    }

    private static InputException Damaged(InputFile file) =>
        new(file.Path, "This gzipped file is empty, damaged or cut short.");
}
