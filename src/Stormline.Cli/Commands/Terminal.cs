namespace Stormline.Cli.Commands;

/// <summary>Users' text, made fit to print.</summary>
internal static class Terminal
{
    /// <summary>Without the control characters that would move the cursor or break a line.</summary>
    public static string Printable(string? text) =>
        string.Concat((text ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static string Warning(string? text) => $"Warning: {Printable(text)}";

    /// <summary>A path for a command that the user will paste into a shell.</summary>
    public static string Quoted(string path) =>
        path.All(IsPlain) ? path
        : OperatingSystem.IsWindows() ? $"\"{path}\""
        : $"'{path.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static bool IsPlain(char letter) =>
        char.IsLetterOrDigit(letter) || "._-/:".Contains(letter) || letter == Path.DirectorySeparatorChar;
}
