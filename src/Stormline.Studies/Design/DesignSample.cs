using Stormline.Inputs;
using Stormline.Studies.Starters;

namespace Stormline.Studies.Design;

/// <summary>The design study that runs when the user names none.</summary>
internal static class DesignSample
{
    /// <summary><c>study.json</c> and the files that it names.</summary>
    public static UploadedFiles Files { get; } = new(Starter.Files("design"));
}
