namespace Stormline.Inputs;

/// <summary>A file that a request names.</summary>
/// <param name="Path">Relative to the request, with forward slashes, as errors show it.</param>
internal sealed record InputFile(string Path, ReadOnlyMemory<byte> Content)
{
    public static InputFile FromText(string path, string text) => new(path, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>The content, whichever common encoding it was saved in.</summary>
    public string ReadText() => TextDecoding.Decode(this);

    public string Place(int line) => $"{Path}:{line}";
}
