using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Starters;

namespace Stormline.Cli.Commands;

internal static class RunCommand
{
    private static readonly Argument<string> StudyFile = Shared.PathArgument(
        Shared.StudyFile.Name,
        "The request. Default: a sample design study.",
        ArgumentArity.ZeroOrOne
    );

    public static Command Create(StudyKinds kinds) =>
        new Command("run", "Run a study to its end, and write its result.") { StudyFile, Shared.Out }
            .WithWorkerOptions()
            .Does((parsed, cancellation) => RunAsync(parsed, kinds, cancellation));

    private static async Task<int> RunAsync(ParseResult parsed, StudyKinds kinds, CancellationToken cancellation)
    {
        var submission = parsed.GetValue(StudyFile) is { } path
            ? Submission.FromDisk(path, kinds)
            : Submission.FromBundle(StudyBundle.FromFiles(Starter.Files("design")), kinds);
        OutputFolder.CheckWritable(parsed);
        await using var host = await LocalHost.OpenAsync(parsed.Settings(), kinds, cancellation);
        var study = await host.Get<StudyIntake>().SubmitAsync(submission, null, cancellation);
        var wait = study.StartAt - DateTimeOffset.UtcNow ?? TimeSpan.Zero;
        return await Attendance.SeeThroughAsync(parsed, host, study, wait, cancellation);
    }
}
