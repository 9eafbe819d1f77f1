using System.CommandLine;
using Stormline.Cli.Access;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

internal static class FetchCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("fetch", "Write a finished study's result, report and tables.") { Shared.Id, Shared.Out }.OnStudies(
            kinds,
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult parsed, IStudies studies, CancellationToken cancellation)
    {
        var study = await studies.GetAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
        if (study is { Status: StudyStatus.Failed, HasResult: false })
        {
            await Console.Error.WriteLineAsync($"The study failed. {study.Error}");
            return ExitCode.Failed;
        }

        await OutputFolder.WriteAsync(parsed, studies, study, cancellation);
        return ExitCode.Done;
    }
}
