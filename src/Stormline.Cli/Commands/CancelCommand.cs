using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

internal static class CancelCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("cancel", "Stop a study, and keep its best plan so far.") { Shared.Id }.OnStorage(kinds, async (parsed, host, cancellation) =>
        {
            var study = await host.Get<StudyControl>().CancelAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
            if (!study.IsFinished)
            {
                await WrapUpIfLeftAsync(host, study, cancellation);
                study = await Attendance.FollowAsync(host, study, cancellation);
            }

            Console.WriteLine($"{study.Id} is {StatusText.Status(StudyView.Of(study))}.{(study.HasOutputs ? $" 'stormline fetch {study.Id}' writes its result." : "")}");
            return ExitCode.Done;
        });

    // It takes a worker to write the best plan, and there may be none, or none with a free slot.
    private static async Task WrapUpIfLeftAsync(LocalHost host, StudyRecord study, CancellationToken cancellation)
    {
        var root = await host.Get<StudyIndex>().FindAsync(StudyKey.Root(study.Key), cancellation);
        if (root?.Hub == LocalHub.HubName)
        {
            var left = !await host.Get<WorkerRoster>().IsAttendedAsync(root.Key, cancellation);
            await host.WorkOnAsync(study, cancellation);
            if (left)
            {
                await host.Get<Dispatcher>().StartAsync(root, cancellation);
            }
        }
    }
}
