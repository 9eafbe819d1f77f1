using Stormline.Cli;
using Stormline.Pipeline.Kinds;
using Stormline.Studies.Catalog;
using Stormline.TestHost.Releases;

namespace Stormline.TestHost;

/// <summary>The <c>stormline</c> tool, with <see cref="TrialStudy"/> among its kinds, and <c>capture DIR</c>.</summary>
internal static class TestTool
{
    private static readonly CatalogEntry Trial = new(
        TrialStudy.Kind,
        typeof(TrialRequest),
        typeof(TrialResult),
        TrialStudy.Load
    );

    public static StudyKinds Kinds { get; } =
        new(new StudyCatalog([.. StudyCatalog.BuiltIn.Entries, Trial]), result =>
            result is TrialResult trial ? TrialStudy.Render(trial) : StudyKinds.BuiltIn.Render(result)
        );

    private static Task<int> Main(string[] args) =>
        args is ["capture", var folder] ? ReleaseCapture.RunAsync(folder) : CommandLine.RunAsync(args, Kinds);
}
