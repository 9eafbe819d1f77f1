using System.CommandLine;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

internal static class FetchCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("fetch", "Write a finished study's result, report and tables.") { Shared.Id, Shared.Out }.OnStorage(kinds, async (parsed, host, cancellation) =>
        {
            var study = await host.Get<StudyReader>().GetAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
            if (study is { Status: StudyStatus.Failed, HasOutputs: false })
            {
                await Console.Error.WriteLineAsync($"The study failed. {study.Error}");
                return ExitCode.Failed;
            }

            await OutputFolder.WriteAsync(parsed, host, study, cancellation);
            return ExitCode.Done;
        });
}
