using Stormline.Cli;
using Stormline.Pipeline.Kinds;

namespace Stormline.TestHost;

/// <summary>The <c>stormline</c> tool, with <see cref="TrialStudy"/> among its kinds.</summary>
internal static class TestTool
{
    public static StudyKinds Kinds { get; } = new(
        [.. StudyKinds.BuiltIn.All, StudyKind.Of<TrialResult>(TrialStudy.Kind, TrialStudy.Load, TrialStudy.Render)]);

    private static Task<int> Main(string[] args) => CommandLine.RunAsync(args, Kinds);
}
