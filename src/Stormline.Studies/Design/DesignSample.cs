using Stormline.Inputs;

namespace Stormline.Studies.Design;

/// <summary>The design study that runs when the user names none.</summary>
internal static class DesignSample
{
    private const string Prefix = "DesignSample/";

    /// <summary><c>study.json</c> and the files that it names.</summary>
    public static UploadedFiles Files { get; } = new([.. typeof(DesignSample).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .Select(Read)]);

    private static InputFile Read(string resource)
    {
        using var reader = new StreamReader(typeof(DesignSample).Assembly.GetManifestResourceStream(resource)!);
        return InputFile.FromText(resource[Prefix.Length..], reader.ReadToEnd());
    }
}
