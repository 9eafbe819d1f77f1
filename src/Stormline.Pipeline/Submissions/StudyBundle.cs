using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Requests;

namespace Stormline.Pipeline.Submissions;

/// <summary>A request with its files, as it goes to a server and to the workers.</summary>
internal sealed record StudyBundle(InputFile RequestFile, IReadOnlyList<InputFile> Files)
{
    public const string RequestName = "study.json";

    public static StudyBundle FromZip(ReadOnlyMemory<byte> zip) => FromFiles(FileZip.Read(zip));

    /// <summary>Takes <c>study.json</c> as the request, and the rest as its files.</summary>
    public static StudyBundle FromFiles(IReadOnlyList<InputFile> files)
    {
        var request = files.FirstOrDefault(file => IsRequest(file.Path));
        if (request is null && files.Where(file => IsRequest(Path.GetFileName(file.Path))).ToList() is [var inFolder])
        {
            // Zipping a folder, rather than its content, puts everything one level down.
            var folder = inFolder.Path[..^RequestName.Length];
            files =
            [
                .. files
                    .Where(file => file.Path.StartsWith(folder, StringComparison.Ordinal))
                    .Select(file => file with { Path = file.Path[folder.Length..] }),
            ];
            request = files.First(file => IsRequest(file.Path));
        }

        return request is null
            ? throw new InputException("upload", $"The zip has no {RequestName} at its root.")
            : new StudyBundle(request, [.. files.Where(file => !ReferenceEquals(file, request))]);
    }

    /// <summary>A new copy of the request, which the caller may change.</summary>
    public JsonObject ReadRequest() =>
        RequestFile.Content.Length <= Limits.RequestBytes
            ? RequestReader.Parse(RequestFile)
            : throw new InputException(
                RequestFile.Path,
                $"A request may have {Limits.RequestBytes / Limits.Megabyte} MB."
            );

    public byte[] ToZip() => FileZip.Write([RequestFile with { Path = RequestName }, .. Files]);

    /// <summary>The same for the same request and files, however they were spaced, ordered or packed.</summary>
    public string ContentHash()
    {
        var request = ReadRequest();
        request.Remove("id");
        request.Remove("inputs");
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(JsonSerializer.SerializeToUtf8Bytes(Canonical(request)));
        foreach (var file in Files.OrderBy(file => file.Path, StringComparer.Ordinal))
        {
            hash.AppendData(SHA256.HashData(Encoding.UTF8.GetBytes(file.Path)));
            hash.AppendData(SHA256.HashData(file.Content.Span));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public static bool IsRequest(string path) => path.Equals(RequestName, StringComparison.OrdinalIgnoreCase);

    private static JsonNode? Canonical(JsonNode? node) =>
        node switch
        {
            JsonObject fields => new JsonObject(
                fields
                    .OrderBy(field => field.Key, StringComparer.Ordinal)
                    .Select(field => KeyValuePair.Create(field.Key, Canonical(field.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(Canonical)]),

            // Dividing by a one with many decimals drops trailing zeros, so that 2.0 is 2.
            JsonValue value when value.TryGetValue(out decimal number) => number / 1.0000000000000000000000000000m,
            _ => node?.DeepClone(),
        };
}
