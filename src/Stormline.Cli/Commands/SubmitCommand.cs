using System.CommandLine;
using Stormline.Cli.Access;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Submissions;

namespace Stormline.Cli.Commands;

internal static class SubmitCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("submit", "Start a study on a server, or through the queue, and print its id.") { Shared.StudyFile }
            .WithServerOptions()
            .Does((parsed, cancellation) => RunAsync(parsed, kinds, cancellation));

    private static Task<int> RunAsync(ParseResult parsed, StudyKinds kinds, CancellationToken cancellation)
    {
        // Bad input is refused before storage is started.
        var bundle = Submission.ToSend(parsed.GetRequiredValue(Shared.StudyFile), kinds);
        return parsed.WithStudiesAsync(kinds, SubmitAsync, cancellation);

        async Task<int> SubmitAsync(IStudies studies)
        {
            Console.WriteLine((await studies.SubmitAsync(bundle, cancellation)).Id);
            return ExitCode.Done;
        }
    }
}
