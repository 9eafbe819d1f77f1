using System.IO.Compression;

namespace Stormline.TestHost.Support;

internal static class Zips
{
    /// <summary>A zip with exactly these entry names, sound or not.</summary>
    public static byte[] Of(params IEnumerable<(string Name, string Text)> files)
    {
        var output = new MemoryStream();
        using (var zip = new ZipArchive(output, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return output.ToArray();
    }
}
