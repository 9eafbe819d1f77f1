using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Stormline.Inputs;
using Stormline.Pipeline.Submissions;
using Stormline.Studies;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Storage;

/// <summary>Each study's inputs, outputs and working values, and the inputs that users store by name.</summary>
internal sealed class StudyBlobs(StorageAccount storage)
{
    public const string ResultName = "result.json";
    public const string ReportName = "report.html";

    public Task PutBundleAsync(string key, StudyBundle bundle, CancellationToken cancellation) =>
        Bundle(key).UploadAsync(new BinaryData(bundle.ToZip()), overwrite: true, cancellation);

    public async Task<StudyBundle> ReadBundleAsync(string key, CancellationToken cancellation) =>
        StudyBundle.FromZip((await Bundle(key).DownloadContentAsync(cancellation)).Value.Content);

    public Task PutNamedInputsAsync(string name, ReadOnlyMemory<byte> zip, CancellationToken cancellation) =>
        NamedInputs(name).UploadAsync(new BinaryData(zip), overwrite: true, cancellation);

    public async Task<IReadOnlyList<InputFile>?> FindNamedInputsAsync(string name, CancellationToken cancellation) =>
        await FindAsync(NamedInputs(name), cancellation) is { } zip ? FileZip.Read(zip) : null;

    public async Task<bool> RemoveNamedInputsAsync(string name, CancellationToken cancellation) =>
        await NamedInputs(name).DeleteIfExistsAsync(cancellationToken: cancellation);

    /// <summary>All outputs are one blob, so that a reader never sees a part of them.</summary>
    public Task PutOutputsAsync(
        string key,
        object result,
        IEnumerable<OutputFile> files,
        CancellationToken cancellation
    )
    {
        var all = files.Prepend(new OutputFile(ResultName, JsonSerializer.Serialize(result, StudyJson.Indented)));
        var zip = FileZip.Write(all.Select(file => InputFile.FromText(file.Name, file.Text)));
        return Outputs(key).UploadAsync(new BinaryData(zip), overwrite: true, cancellation);
    }

    public async Task<ZipArchive?> FindOutputsAsync(string key, CancellationToken cancellation) =>
        await FindAsync(Outputs(key), cancellation) is { } zip ? new ZipArchive(zip.ToStream()) : null;

    public async Task<JsonObject?> FindResultAsync(string key, CancellationToken cancellation)
    {
        using var outputs = await FindOutputsAsync(key, cancellation);
        if (outputs is null)
        {
            return null;
        }

        await using var stream = await outputs.GetEntry(ResultName)!.OpenAsync(cancellation);
        return await JsonNode.ParseAsync(stream, cancellationToken: cancellation) as JsonObject;
    }

    /// <summary>
    /// Working values have a container of their own: one call drops them all, and no late write can land after it.
    /// </summary>
    public BlobContainerClient Work(string key, string origin) =>
        storage.Blobs.GetBlobContainerClient($"{WorkPrefix(key)}-{origin}");

    /// <summary>Removes the blobs of a study and its members.</summary>
    public async Task RemoveAsync(string key, CancellationToken cancellation)
    {
        await Parallel.ForEachAsync(
            await storage
                .Blobs.GetBlobContainersAsync(prefix: WorkPrefix(key), cancellationToken: cancellation)
                .ToListAsync(cancellation),
            cancellation,
            async (container, token) =>
                await storage.Blobs.GetBlobContainerClient(container.Name).DeleteIfExistsAsync(cancellationToken: token)
        );
        await Parallel.ForEachAsync(
            await storage
                .Studies.GetBlobsAsync(BlobTraits.None, BlobStates.None, key, cancellation)
                .ToListAsync(cancellation),
            cancellation,
            async (blob, token) => await storage.Studies.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: token)
        );
    }

    private static string WorkPrefix(string key) => $"work-{key}";

    private static async Task<BinaryData?> FindAsync(BlobClient blob, CancellationToken cancellation)
    {
        try
        {
            return (await blob.DownloadContentAsync(cancellation)).Value.Content;
        }
        catch (RequestFailedException exception) when (exception.Status == 404)
        {
            return null;
        }
    }

    private BlobClient Bundle(string key) => storage.Studies.GetBlobClient($"{StudyKey.Root(key)}/inputs.zip");

    private BlobClient Outputs(string key) => storage.Studies.GetBlobClient($"{key}/outputs.zip");

    private BlobClient NamedInputs(string name) => storage.Inputs.GetBlobClient($"{name}.zip");
}
