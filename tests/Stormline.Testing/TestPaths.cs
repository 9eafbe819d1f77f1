using Xunit;

namespace Stormline.Testing;

/// <summary>Finds the repository, and the public data that lies beside it.</summary>
internal static class TestPaths
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A path under <c>../shared</c>. Skips the test where that folder is absent.</summary>
    public static string Shared(string relativePath)
    {
        var shared = Path.GetFullPath(Path.Combine(Repository, "..", "shared"));
        Assert.SkipUnless(Directory.Exists(shared), "The public test data (../shared) is not beside the repository.");
        return Path.Combine(shared, relativePath);
    }

    /// <summary>A path under <c>tests/cases</c>, the studies with known answers.</summary>
    public static string Case(string relativePath) => Path.Combine(Repository, "tests", "cases", relativePath);

    private static string FindRepository()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "ServerlessPipeline.sln")))
        {
            directory = directory.Parent ?? throw new DirectoryNotFoundException("Tests run from inside a clone.");
        }

        return directory.FullName;
    }
}
