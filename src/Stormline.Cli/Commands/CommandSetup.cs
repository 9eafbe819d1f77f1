using System.CommandLine;
using Stormline.Cli.Access;
using Stormline.Cli.Local;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

/// <summary>Gives a command its action, and the groups of <see cref="Shared"/> options that go together.</summary>
internal static class CommandSetup
{
    /// <summary>Some commands that need no storage take these too, so that a script can give all the same.</summary>
    public static Command WithStorageOptions(this Command command) => command.With(Shared.Connection, Shared.DataDir);

    /// <summary>For a command that solves.</summary>
    public static Command WithWorkerOptions(this Command command) =>
        command.With(Shared.Slots, Shared.Log).WithStorageOptions();

    /// <summary>For a command that asks either a server or storage.</summary>
    public static Command WithServerOptions(this Command command) =>
        command.With(Shared.Url, Shared.Key).WithStorageOptions();

    public static Command Does(this Command command, Func<ParseResult, int> action)
    {
        command.SetAction(action);
        return command;
    }

    public static Command Does(this Command command, Func<ParseResult, CancellationToken, Task<int>> action)
    {
        command.SetAction(action);
        return command;
    }

    /// <summary>
    /// Gives a command an action on the studies of a server or of a storage account, and the options that choose which.
    /// </summary>
    public static Command OnStudies(
        this Command command,
        StudyKinds kinds,
        Func<ParseResult, IStudies, CancellationToken, Task<int>> action
    ) =>
        command
            .WithServerOptions()
            .Does(
                (parsed, cancellation) =>
                    parsed.WithStudiesAsync(kinds, studies => action(parsed, studies, cancellation), cancellation)
            );

    public static async Task<int> WithStudiesAsync(
        this ParseResult parsed,
        StudyKinds kinds,
        Func<IStudies, Task<int>> action,
        CancellationToken cancellation
    )
    {
        if (parsed.GetValue(Shared.Url) is { } url)
        {
            using var served = new ServedStudies(url, parsed.AccessKey());
            return await action(served);
        }

        await using var host = await LocalHost.OpenAsync(parsed.Settings(), kinds, cancellation);
        return await action(new StoredStudies(host));
    }

    private static Command With(this Command command, params Option[] options)
    {
        Array.ForEach(options, command.Add);
        return command;
    }
}
