using Stormline.Cli;
using Stormline.Pipeline.Kinds;
using Stormline.TestHost.Releases;

namespace Stormline.TestHost;

/// <summary>The <c>stormline</c> tool, with <see cref="TrialStudy"/> among its kinds, and <c>capture DIR</c>.</summary>
internal static class TestTool
{
    public static StudyKinds Kinds { get; } =
        new([
            .. StudyKinds.BuiltIn.All,
            StudyKind.Of<TrialResult>(TrialStudy.Kind, TrialStudy.Load, TrialStudy.Render),
        ]);

    private static Task<int> Main(string[] args) =>
        args is ["capture", var folder] ? ReleaseCapture.RunAsync(folder) : CommandLine.RunAsync(args, Kinds);
}
