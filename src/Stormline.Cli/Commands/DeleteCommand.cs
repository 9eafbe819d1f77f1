using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class DeleteCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("delete", "Stop a study, and remove all that is stored of it.") { Shared.Id }.OnStorage(kinds, async (parsed, host, cancellation) =>
        {
            var study = await host.Get<StudyReader>().GetAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
            if (study is { IsFinished: false, Hub: LocalHub.HubName })
            {
                // It takes a worker to end an orchestration.
                await host.WorkOnAsync(study, cancellation);
            }

            await host.Get<StudyControl>().DeleteAsync(study.Id, cancellation);
            Console.WriteLine($"{study.Id} is deleted.");
            return ExitCode.Done;
        });
}
