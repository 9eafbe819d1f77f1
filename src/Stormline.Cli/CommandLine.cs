using System.CommandLine;
using System.Runtime.InteropServices;
using Azure;
using Stormline.Cli.Commands;
using Stormline.Inputs;
using Stormline.Pipeline;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli;

/// <summary>The list of commands, and how errors and Ctrl-C become exit codes.</summary>
internal static class CommandLine
{
    private const string Purpose = "Plans and runs a power distribution grid through storms.";

    public static RootCommand Commands(StudyKinds kinds) =>
        new(Purpose)
        {
            InitCommand.Create(),
            RunCommand.Create(kinds),
            ValidateCommand.Create(kinds),
            SchemaCommand.Create(),
            FeederCommand.Create(),
            PowerFlowCommand.Create(),
            ServeCommand.Create(kinds),
            WorkerCommand.Create(kinds),
            SubmitCommand.Create(kinds),
            ListCommand.Create(kinds),
            StatusCommand.Create(kinds),
            FetchCommand.Create(kinds),
            ResumeCommand.Create(kinds),
            CancelCommand.Create(kinds),
            DeleteCommand.Create(kinds),
        };

    public static async Task<int> RunAsync(string[] args, StudyKinds kinds)
    {
        var parsed = Commands(kinds).Parse(args);
        if (parsed.Errors.Count > 0)
        {
            await parsed.InvokeAsync(new InvocationConfiguration { Output = Console.Error });
            return ExitCode.BadInput;
        }

        using var interrupted = new CancellationTokenSource();
        using var onInterrupt = CancelOn(PosixSignal.SIGINT, interrupted);
        using var onTerminate = CancelOn(PosixSignal.SIGTERM, interrupted);
        try
        {
            var configuration = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(configuration, interrupted.Token);
        }
        catch (Exception) when (interrupted.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception exception) when (Explain(exception) is var (code, message))
        {
            await Console.Error.WriteLineAsync(message);
            return code;
        }
    }

    // The first signal lets the command end in good order. A second ends the process.
    private static PosixSignalRegistration CancelOn(PosixSignal signal, CancellationTokenSource source) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = !source.IsCancellationRequested;
            _ = source.CancelAsync();
        });

    private static (int Code, string Message)? Explain(Exception exception) =>
        exception switch
        {
            InputException or RefusedException => (ExitCode.BadInput, exception.Message),
            SetupException or IOException or UnauthorizedAccessException => (ExitCode.Failed, exception.Message),
            _ when StorageAccount.IsOutage(exception) => (
                ExitCode.Failed,
                "Storage stopped answering. Nothing is lost; try again when it is back."
            ),
            RequestFailedException failed => (
                ExitCode.Failed,
                $"Storage answered {failed.Status} {failed.ErrorCode}. Check the connection string."
            ),
            _ => null,
        };
}
