using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Stormline.Inputs;
using Stormline.Pipeline.Submissions;

namespace Stormline.Api.Handlers;

/// <summary>Loose files, as a browser or <c>curl -F</c> sends them. Each part's file name is its path.</summary>
internal static class FormUpload
{
    /// <summary>The request's body, with a form's files packed into a zip.</summary>
    public static async Task<ReadOnlyMemory<byte>> ReadUploadAsync(this ApiCall call)
    {
        var body = await call.ReadAsync();
        if (
            !MediaTypeHeaderValue.TryParse(call.Request.ContentType, out var type)
            || !type.MediaType.Equals(MediaTypes.Form, StringComparison.OrdinalIgnoreCase)
        )
        {
            return body;
        }

        var files = await FilesAsync(body, $"{HeaderUtilities.RemoveQuotes(type.Boundary)}", call.Aborted);
        return files switch
        {
            [var only] => only.Content,
            _ when files.Exists(file => StudyBundle.IsRequest(Path.GetFileName(file.Path))) => FileZip.Write(files),
            _ => throw new InputException("upload", $"None of the form's files is named {StudyBundle.RequestName}."),
        };
    }

    // The framework's own form reader would spill large files to disk.
    private static async Task<List<InputFile>> FilesAsync(
        ReadOnlyMemory<byte> body,
        string boundary,
        CancellationToken cancellation
    )
    {
        var files = new List<InputFile>();
        try
        {
            var reader = new MultipartReader(boundary, BinaryData.FromBytes(body).ToStream());
            while (files.Count <= Limits.Files && await reader.ReadNextSectionAsync(cancellation) is { } section)
            {
                var path = section.AsFileSection()?.FileName
                    ?? throw new InputException("upload", "Each part of the form must be a file with a name.");
                var content = await BinaryData.FromStreamAsync(section.Body, cancellation);
                files.Add(new InputFile(InputFiles.Normalize(path), content));
            }
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException or ArgumentException)
        {
            throw new InputException("upload", "The form is cut short, or is not multipart/form-data.");
        }

        return files;
    }
}
