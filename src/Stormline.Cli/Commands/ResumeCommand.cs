using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("resume", "Go on with an interrupted or failed study or member, and write its result.")
        {
            Shared.Id,
            Shared.Out,
        }
            .WithWorkerOptions()
            .Does((parsed, cancellation) => RunAsync(parsed, kinds, cancellation));

    private static async Task<int> RunAsync(ParseResult parsed, StudyKinds kinds, CancellationToken cancellation)
    {
        OutputFolder.CheckWritable(parsed);
        await using var host = await LocalHost.OpenAsync(parsed.Settings(), kinds, cancellation);
        var study = await host.Get<StudyReader>().GetAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
        return await Attendance.SeeThroughAsync(parsed, host, study, TimeSpan.Zero, cancellation);
    }
}
