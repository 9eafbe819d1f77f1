namespace Stormline.Inputs;

/// <summary>Files held in memory. It never touches a disk, so no path can leave the upload.</summary>
internal sealed class UploadedFiles(IReadOnlyCollection<InputFile> files) : InputFiles
{
    private readonly ILookup<string, InputFile> byPath = files.ToLookup(
        file => Normalize(file.Path),
        StringComparer.OrdinalIgnoreCase
    );

    public IReadOnlyCollection<InputFile> All => files;

    protected override InputFile? Find(string path) =>
        byPath[path].FirstOrDefault(file => file.Path == path) ?? byPath[path].FirstOrDefault();

    protected override string Missing(string path) =>
        IsRooted(path) || path.Split('/')[0] == ".."
            ? $"The path '{path}' leaves the upload. Put the file in the upload and name it by a relative path."
            : $"The file '{path}' is not in the upload.{Spelling.Suggest(path, files.Select(file => file.Path))}";
}
