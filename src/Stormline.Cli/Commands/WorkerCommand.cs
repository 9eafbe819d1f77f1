using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class WorkerCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("worker", "Work on every study in the storage, until stopped.") { Shared.Slots, Shared.Log }.OnStorage(
            kinds,
            async (parsed, host, cancellation) =>
            {
                await host.WorkOnEverythingAsync(cancellation);
                await Console.Error.WriteLineAsync($"Working, with slots: {parsed.Settings().Slots}. Ctrl-C stops.");
                return await UntilInterruptedAsync(cancellation);
            },
            LogStyle.Text);

    public static async Task<int> UntilInterruptedAsync(CancellationToken cancellation)
    {
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Console.Error.WriteLineAsync(
            "Interrupted. Nothing is lost. Unfinished studies resume with 'stormline serve', 'stormline worker' or 'stormline resume ID' on this storage.");
        return ExitCode.Interrupted;
    }
}
