using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>The current directory of a script.</summary>
/// <param name="Anchor">Any file in that directory.</param>
internal sealed record ScriptFolder(InputFiles Files, InputFile Anchor, Warnings Warnings)
{
    public InputFile Open(string path, Statement statement) =>
        TryOpen(path, statement) ?? Files.Open(path, statement.Place, Anchor);

    public InputFile? TryOpen(string path, Statement statement) =>
        Files.TryOpen(path, Anchor)
        ?? Files.TryOpen(path, statement.File)
        ?? Files.TryOpen(path + ".dss", Anchor)
        ?? Moved(path, statement);

    public ScriptFolder Enter(string directory)
    {
        var path = InputFiles.Normalize(directory);
        var full = InputFiles.IsRooted(path) ? path : $"{Anchor.Path}/../{path}";
        return this with { Anchor = new InputFile($"{full}/_", default) };
    }

    // A full path is usually that of its author's machine, and the file has moved along with the script.
    private InputFile? Moved(string path, Statement statement)
    {
        var normalized = InputFiles.Normalize(path);
        var parts = InputFiles.IsRooted(normalized) ? normalized.Split('/') : [];
        var found = Enumerable
            .Range(1, Math.Max(parts.Length - 1, 0))
            .Select(skipped => Files.TryOpen(string.Join('/', parts[skipped..]), statement.File))
            .FirstOrDefault(file => file is not null);
        if (found is not null)
        {
            statement.Warn($"'{path}' was not found, so '{found.Path}' is read in its place.");
        }

        return found;
    }
}
