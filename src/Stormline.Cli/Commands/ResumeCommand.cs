using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(StudyKinds kinds)
    {
        var command = new Command(
            "resume",
            "Go on with an interrupted or failed study, or one member of a sweep, and write its result."
        )
        {
            Shared.Id,
            Shared.Out,
            Shared.Slots,
            Shared.Log,
        };
        command
            .WithStorageOptions()
            .SetAction(
                async (parsed, cancellation) =>
                {
                    await using var host = await LocalHost.OpenAsync(parsed.Settings(), kinds, cancellation);
                    var study = await host.Get<StudyReader>()
                        .GetAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
                    OutputFolder.Prepare(parsed);
                    return await Attendance.SeeThroughAsync(parsed, host, study, TimeSpan.Zero, cancellation);
                }
            );
        return command;
    }
}
