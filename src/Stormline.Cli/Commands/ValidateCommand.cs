using System.CommandLine;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Submissions;

namespace Stormline.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("validate", "Check a request and every file that it names, without solving.") { Shared.StudyFile }
            .WithStorageOptions()
            .Does(parsed => Run(parsed, kinds));

    private static int Run(ParseResult parsed, StudyKinds kinds)
    {
        var submission = Submission.FromDisk(parsed.GetRequiredValue(Shared.StudyFile), kinds);
        foreach (var warning in submission.Warnings)
        {
            Console.Error.WriteLine(Terminal.Warning(warning));
        }

        var (bundle, request, sweep) = submission;
        var members = sweep is null ? "" : $", members: {sweep.Count}";
        Console.WriteLine($"The {request.Kind} request is valid. Files read: {bundle.Files.Count}{members}.");
        return ExitCode.Done;
    }
}
