using System.CommandLine;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Submissions;

namespace Stormline.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create(StudyKinds kinds)
    {
        var file = Shared.StudyFile("The request.", ArgumentArity.ExactlyOne);

        // It needs no storage, but takes the options so that a script can give every command the same ones.
        var command = new Command("validate", "Check a request and every file that it names, without solving.")
        {
            file,
        }.WithStorageOptions();
        command.SetAction(parsed =>
        {
            var submission = Submission.FromDisk(parsed.GetRequiredValue(file), kinds);
            foreach (var warning in submission.Warnings)
            {
                Console.Error.WriteLine($"Warning: {StatusText.Printable(warning)}");
            }

            var (bundle, request, sweep) = submission;
            var members = sweep is null ? "" : $", members: {sweep.Count}";
            Console.WriteLine($"The {request.Kind} request is valid. Files read: {bundle.Files.Count}{members}.");
            return ExitCode.Done;
        });
        return command;
    }
}
