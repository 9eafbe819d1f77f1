using System.CommandLine;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("resume", "Go on with an interrupted or failed study, or one member of a sweep, and write its result.")
        {
            Shared.Id, Shared.Out, Shared.Slots, Shared.Log,
        }.OnStorage(kinds, async (parsed, host, cancellation) =>
        {
            var study = await host.Get<StudyReader>().GetAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
            OutputFolder.Prepare(parsed);
            return await Attendance.SeeThroughAsync(parsed, host, study, () => host.Get<StudyControl>().ResumeAsync(study.Id, cancellation), cancellation);
        });
}
