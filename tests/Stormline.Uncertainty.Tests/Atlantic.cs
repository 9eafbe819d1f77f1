using Stormline.Inputs;
using Stormline.Testing;

namespace Stormline.Uncertainty.Tests;

internal static class Atlantic
{
    /// <summary>The HURDAT2 file of 1851 to 2024.</summary>
    public static InputFile Record() =>
        new("atlantic.txt", File.ReadAllBytes(TestPaths.Shared("data/storms/hurdat2/atlantic-1851-2024.txt")));
}
