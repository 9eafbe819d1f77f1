using Microsoft.AspNetCore.StaticFiles;

namespace Stormline.Api;

internal static class MediaTypes
{
    public const string Json = "application/json";
    public const string Problem = "application/problem+json";
    public const string Zip = "application/zip";
    public const string Form = "multipart/form-data";
    public const string Html = "text/html";

    private static readonly FileExtensionContentTypeProvider ByExtension = new()
    {
        Mappings = { [".geojson"] = "application/geo+json" },
    };

    public static string OfTextFile(string name) =>
        $"{(ByExtension.TryGetContentType(name, out var type) ? type : "text/plain")}; charset=utf-8";
}
