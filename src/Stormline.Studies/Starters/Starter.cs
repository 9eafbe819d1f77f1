using Stormline.Inputs;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration;
using Stormline.Studies.Schemas;

namespace Stormline.Studies.Starters;

/// <summary>A small study of each kind, to run and then to edit. Its files are under <c>Files/KIND</c>.</summary>
internal static class Starter
{
    private const string Feeder = "gull-harbor";

    /// <summary><c>study.json</c> and the files that it names.</summary>
    public static IReadOnlyList<InputFile> Files(string kind)
    {
        var own = Folder(kind);
        var requests = string.Concat(Requests(own).Select(request => RequestReader.Parse(request).ToJsonString()));
        return
        [
            .. own,
            .. Folder(Feeder).Where(file => requests.Contains($"\"{file.Path}\"", StringComparison.Ordinal)),
            .. kind == RestorationStudy.Kind ? [SyntheticHistory.Make()] : Array.Empty<InputFile>(),
        ];
    }

    /// <summary>The files, and for editors the schema that each request names in <c>$schema</c>.</summary>
    public static IReadOnlyList<InputFile> FilesWithSchemas(string kind)
    {
        var files = Files(kind);
        return [.. files, .. Schemas(files)];
    }

    private static IEnumerable<InputFile> Schemas(IEnumerable<InputFile> files) =>
        Requests(files)
            .Select(RequestReader.Parse)
            .Select(request => InputFile.FromText($"{request["$schema"]}", RequestSchema.Text($"{request["kind"]}")));

    private static IEnumerable<InputFile> Requests(IEnumerable<InputFile> files) =>
        files.Where(file => Path.GetExtension(file.Path) == ".json");

    private static List<InputFile> Folder(string name) =>
        [
            .. from resource in typeof(Starter).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)
            let parts = resource.Split('/', '\\')
            where parts is ["Starters", var folder, _] && folder == name
            select InputFile.FromText(parts[^1], Read(resource)),
        ];

    private static string Read(string resource)
    {
        using var reader = new StreamReader(typeof(Starter).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
