using System.CommandLine;
using Stormline.Cli.Access;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

internal static class CancelCommand
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);

    public static Command Create(StudyKinds kinds) =>
        new Command("cancel", "Stop a study, and keep its best plan so far.") { Shared.Id }.OnStudies(kinds, RunAsync);

    private static async Task<int> RunAsync(ParseResult parsed, IStudies studies, CancellationToken cancellation)
    {
        var id = parsed.GetRequiredValue(Shared.Id);
        await studies.CancelAsync(id, cancellation);
        var deadline = DateTimeOffset.UtcNow + LongestWait;
        var study = await studies.GetAsync(id, cancellation);
        while (!study.Status.IsFinal() && DateTimeOffset.UtcNow < deadline)
        {
            await Task.Delay(Attendance.LookEvery, cancellation);
            study = await studies.GetAsync(id, cancellation);
        }

        Console.WriteLine($"{id} is {study.Stage ?? study.Status.Word()}.");
        return ExitCode.Done;
    }
}
