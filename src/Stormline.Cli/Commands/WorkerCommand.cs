using System.CommandLine;
using Stormline.Cli.Local;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class WorkerCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("worker", "Work on every study in the storage, until stopped.")
            .WithWorkerOptions()
            .Does((parsed, cancellation) => RunAsync(parsed, kinds, cancellation));

    public static async Task<int> UntilInterruptedAsync(CancellationToken cancellation)
    {
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Console.Error.WriteLineAsync(
            "Interrupted. Nothing is lost. Unfinished studies resume with 'stormline serve', "
                + "'stormline worker' or 'stormline resume ID' on this storage."
        );
        return ExitCode.Interrupted;
    }

    private static async Task<int> RunAsync(ParseResult parsed, StudyKinds kinds, CancellationToken cancellation)
    {
        var settings = parsed.Settings(LogStyle.Text);
        await using var host = await LocalHost.OpenAsync(settings, kinds, cancellation);
        await host.WorkOnEverythingAsync(cancellation);
        Console.WriteLine($"Working, with --slots {settings.Slots}");
        return await host.WhileStorageLastsAsync(UntilInterruptedAsync(cancellation));
    }
}
