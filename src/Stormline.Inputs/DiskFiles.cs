namespace Stormline.Inputs;

/// <summary>Files on the user's own disk. Remembers those that were read, so that they can go to the workers.</summary>
internal sealed class DiskFiles(string directory) : InputFiles
{
    private readonly Dictionary<string, InputFile> opened = [];

    public IReadOnlyCollection<InputFile> Opened => opened.Values;

    protected override InputFile? Find(string path)
    {
        if (opened.TryGetValue(path, out var known))
        {
            return known;
        }

        try
        {
            return
                !path.Contains('\0')
                && Locate(Path.GetFullPath(path, Path.GetFullPath(directory))) is { } found
                && File.Exists(found)
                ? opened[path] = new InputFile(path, File.ReadAllBytes(found))
                : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"The file cannot be read. {exception.Message}");
        }
    }

    // Models written on Windows spell their paths in any letter case, and macOS parts accents from letters.
    private static string? Locate(string fullPath)
    {
        if (Path.Exists(fullPath))
        {
            return fullPath;
        }

        var name = Path.GetFileName(fullPath);
        return Path.GetDirectoryName(fullPath) is { } parent && Locate(parent) is { } found && Directory.Exists(found)
            ? Directory
                .EnumerateFileSystemEntries(found)
                .Order(StringComparer.Ordinal)
                .FirstOrDefault(entry =>
                    Accents.Compose(Path.GetFileName(entry)).Equals(name, StringComparison.OrdinalIgnoreCase)
                )
            : null;
    }
}
