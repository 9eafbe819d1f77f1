namespace Stormline.TestHost.Support;

/// <summary>A temporary folder.</summary>
internal class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("stormline-test-").FullName;

    public string this[string relativePath] => Path.Combine(Folder, relativePath);

    /// <returns>The file's full path.</returns>
    public string Write(string relativePath, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relativePath])!);
        File.WriteAllText(this[relativePath], text);
        return this[relativePath];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
