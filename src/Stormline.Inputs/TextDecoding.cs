namespace Stormline.Inputs;

/// <summary>Turns a file's bytes into text.</summary>
internal static class TextDecoding
{
    public static string Decode(InputFile file)
    {
        using var reader = new StreamReader(new MemoryStream(file.Content.ToArray()));
        return reader.ReadToEnd();
    }
}
