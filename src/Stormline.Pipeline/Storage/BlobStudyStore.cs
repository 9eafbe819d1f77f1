using System.IO.Compression;
using System.Text.Json;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.Caching.Memory;
using Stormline.Studies;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Storage;

/// <summary>A study's working values, as gzipped JSON blobs that are written once.</summary>
/// <param name="cache">Sized in bytes of JSON. Values never change, so it is never out of date.</param>
/// <param name="abandoned">
/// Once set, nothing more is stored: an answer cut short by a shutdown must not become final.
/// </param>
internal sealed class BlobStudyStore(BlobContainerClient container, IMemoryCache cache, CancellationToken abandoned)
    : IStudyStore
{
    private static readonly BlobUploadOptions IfAbsent = new()
    {
        Conditions = new BlobRequestConditions { IfNoneMatch = ETag.All },
    };

    public T? Find<T>(string name)
        where T : class
    {
        if (cache.Get(name) is T known)
        {
            return known;
        }

        try
        {
            using var packed = new GZipStream(
                Blob(name).DownloadContent(abandoned).Value.Content.ToStream(),
                CompressionMode.Decompress
            );
            return Remember<T>(name, BinaryData.FromStream(packed));
        }
        catch (RequestFailedException exception) when (exception.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return null;
        }
    }

    public T Keep<T>(string name, T value)
        where T : class
    {
        abandoned.ThrowIfCancellationRequested();
        var json = JsonSerializer.SerializeToUtf8Bytes(value, StudyJson.Options);
        try
        {
            Blob(name).Upload(Pack(json), IfAbsent, abandoned);
        }
        catch (RequestFailedException exception) when (exception.Status is 409 or 412)
        {
            return ((IStudyStore)this).Read<T>(name);
        }

        // Read back from the JSON, so that this worker sees exactly what the others will.
        return Remember<T>(name, json);
    }

    private static BinaryData Pack(byte[] json)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(json);
        }

        return new BinaryData(packed.ToArray());
    }

    private T Remember<T>(string name, ReadOnlySpan<byte> json) =>
        cache.Set(
            name,
            JsonSerializer.Deserialize<T>(json, StudyJson.Options)!,
            new MemoryCacheEntryOptions { Size = json.Length }
        );

    private BlobClient Blob(string name) => container.GetBlobClient($"{RoundFormat.Versioned(name)}.json.gz");
}
