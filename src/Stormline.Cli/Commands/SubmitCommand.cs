using System.CommandLine;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Submissions;

namespace Stormline.Cli.Commands;

internal static class SubmitCommand
{
    public static Command Create(StudyKinds kinds)
    {
        var file = Shared.StudyFile("The request.", ArgumentArity.ExactlyOne);
        var command = new Command("submit", "Start a study on a server, or through the queue, and print its id.")
        {
            file,
        };
        command
            .WithServerOptions()
            .SetAction(
                (parsed, cancellation) =>
                {
                    var bundle = Submission.ToSend(parsed.GetRequiredValue(file), kinds);
                    return parsed.WithStudiesAsync(
                        kinds,
                        async studies =>
                        {
                            Console.WriteLine((await studies.SubmitAsync(bundle, cancellation)).Id);
                            return ExitCode.Done;
                        },
                        cancellation
                    );
                }
            );
        return command;
    }
}
