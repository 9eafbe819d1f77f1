using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Design;

namespace Stormline.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(StudyKinds kinds)
    {
        var file = Shared.StudyFile("The request. Default: a sample design study.", ArgumentArity.ZeroOrOne);
        var command = new Command("run", "Run a study to its end, and write its result.")
        {
            file,
            Shared.Out,
            Shared.Slots,
            Shared.Log,
        };
        command
            .WithStorageOptions()
            .SetAction(
                async (parsed, cancellation) =>
                {
                    var submission = parsed.GetValue(file) is { } path
                        ? Submission.FromDisk(path, kinds)
                        : Sample(kinds);
                    OutputFolder.Prepare(parsed);
                    await using var host = await LocalHost.OpenAsync(parsed.Settings(), kinds, cancellation);
                    var study = await host.Get<StudyIntake>().SubmitAsync(submission, null, cancellation);
                    var wait = study.StartAt - DateTimeOffset.UtcNow ?? TimeSpan.Zero;
                    return await Attendance.SeeThroughAsync(parsed, host, study, wait, cancellation);
                }
            );
        return command;
    }

    private static Submission Sample(StudyKinds kinds) =>
        Submission.FromBundle(StudyBundle.FromFiles([.. DesignSample.Files.All]), kinds);
}
