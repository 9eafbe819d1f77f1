namespace Stormline.Inputs;

/// <summary>The only way a study reaches a file. Paths are relative to the request.</summary>
internal abstract class InputFiles
{
    /// <summary>Opens a file, in any letter case and with either kind of slash.</summary>
    /// <param name="place">Where the path was written, for the error when there is no such file.</param>
    /// <param name="from">The file that names this one, when the path is relative to it.</param>
    public InputFile Open(string path, string place, InputFile? from = null)
    {
        var resolved = Resolve(path, from);
        return Find(resolved)
            ?? throw new InputException(
                place,
                path.Any(char.IsControl)
                    ? "A \\ in this path was read as an escape. Write paths with /."
                    : Missing(resolved)
            );
    }

    public InputFile? TryOpen(string path, InputFile? from = null) => Find(Resolve(path, from));

    /// <summary>Joins accents and removes <c>.</c> and inner <c>..</c> parts, so that one file has one name.</summary>
    public static string Normalize(string path)
    {
        var slashed = Accents.Compose(path).Trim().Replace('\\', '/');
        var parts = new List<string>();
        foreach (var part in slashed.Split('/').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && parts.Count > 0 && parts[^1] != "..")
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                parts.Add(part);
            }
        }

        return (slashed.StartsWith('/') ? "/" : "") + string.Join('/', parts);
    }

    public static bool IsRooted(string normalized) => normalized is ['/', ..] or [_, ':', ..];

    protected abstract InputFile? Find(string path);

    protected virtual string Missing(string path) => $"The file '{path}' was not found.";

    private static string Resolve(string path, InputFile? from)
    {
        var normalized = Normalize(path);
        return from is null || IsRooted(normalized) ? normalized : Normalize($"{from.Path}/../{normalized}");
    }
}
