using System.IO.Compression;
using System.IO.Hashing;
using System.Text.Json;
using Stormline.Inputs;

namespace Stormline.Pipeline.Submissions;

/// <summary>
/// Packs files in a zip, and unpacks one in memory within the limits. A request on a user's disk may name
/// <c>../data/x.dss</c>, which no zip entry may be called; a manifest then gives the path that an entry stands for.
/// </summary>
internal static class FileZip
{
    private const string ManifestName = "stormline-paths.json";

    public static bool IsZip(ReadOnlySpan<byte> content) => content.StartsWith("PK"u8);

    public static byte[] Write(IEnumerable<InputFile> files)
    {
        var output = new MemoryStream();
        using (var zip = new ZipArchive(output, ZipArchiveMode.Create))
        {
            var paths = new Dictionary<string, string>();
            var taken = new HashSet<string>(StringComparer.Ordinal) { ManifestName };
            foreach (var (index, file) in files.Index())
            {
                var name = !Escapes(file.Path) && taken.Add(file.Path) ? file.Path : $"stormline-paths/{index}";
                Add(zip, name, file.Content.Span);
                if (name != file.Path)
                {
                    paths[name] = file.Path;
                }
            }

            if (paths.Count > 0)
            {
                Add(zip, ManifestName, JsonSerializer.SerializeToUtf8Bytes(new Manifest(1, paths)));
            }
        }

        return output.ToArray();
    }

    public static IReadOnlyList<InputFile> Read(ReadOnlyMemory<byte> content)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(content.ToArray()), ZipArchiveMode.Read);
            var files = CheckedEntries(zip).Select(Unpack).ToList();
            var manifest = files.Find(file => file.Path == ManifestName);
            var paths = manifest is null ? null : JsonSerializer.Deserialize<Manifest>(manifest.Content.Span)?.Paths;
            return
            [
                .. files
                    .Where(file => file.Path != ManifestName)
                    .Select(file => paths?.GetValueOrDefault(file.Path) is { } path ? file with { Path = path } : file),
            ];
        }
        catch (Exception exception)
            when (exception is InvalidDataException or IOException or JsonException or NotSupportedException)
        {
            throw new InputException("upload", $"The zip cannot be read. {exception.Message}");
        }
    }

    private static List<ZipArchiveEntry> CheckedEntries(ZipArchive zip)
    {
        if (zip.Entries.Count > Limits.Files)
        {
            throw new InputException("upload", $"A zip may hold {Limits.Files} files.");
        }

        if (zip.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.UnpackedBytes)
        {
            throw new InputException("upload", $"A zip may unpack to {Limits.UnpackedBytes / Limits.Megabyte} MB.");
        }

        var errors = new InputErrors();
        var entries = new List<ZipArchiveEntry>();
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var entry in zip.Entries)
        {
            var path = InputFiles.Normalize(entry.FullName);
            if (Escapes(path))
            {
                errors.Add(entry.FullName, "This path in the zip leaves the upload.");
            }
            else if (entry.IsEncrypted)
            {
                errors.Add(path, "This file is encrypted. Zip it without a password.");
            }
            else if (entry.FullName is not [.., '/' or '\\'] && !path.StartsWith("__MACOSX/", StringComparison.Ordinal))
            {
                entries.Add(entry);
                if (!seen.Add(path))
                {
                    errors.Add(path, "The zip holds this file twice.");
                }
            }
        }

        errors.ThrowIfAny();
        return entries;
    }

    // Reads no more than the entry declares, so a false size cannot pass the limit.
    private static InputFile Unpack(ZipArchiveEntry entry)
    {
        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return Crc32.HashToUInt32(content) == entry.Crc32
            ? new InputFile(InputFiles.Normalize(entry.FullName), content)
            : throw new InvalidDataException($"'{entry.FullName}' is damaged.");
    }

    private static bool Escapes(string path) => InputFiles.IsRooted(path) || path.Split('/')[0] == "..";

    private static void Add(ZipArchive zip, string name, ReadOnlySpan<byte> content)
    {
        using var stream = zip.CreateEntry(name).Open();
        stream.Write(content);
    }

    private sealed record Manifest(int Format, Dictionary<string, string>? Paths);
}
