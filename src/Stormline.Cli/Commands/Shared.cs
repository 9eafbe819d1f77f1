using System.CommandLine;
using Stormline.Cli.Access;
using Stormline.Cli.Emulator;
using Stormline.Cli.Local;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

/// <summary>The arguments and options that several commands take.</summary>
internal static class Shared
{
    public const string KeyVariable = "STORMLINE_KEY";

    public static Argument<string> Id { get; } = new("ID") { Description = "The study's id." };

    public static Option<string> Connection { get; } =
        new("--connection")
        {
            HelpName = "STRING",
            Description =
                "A storage account's connection string. Default: the AzureWebJobsStorage variable, else a local emulator.",
        };

    public static Option<string> DataDir { get; } =
        PathOption("--data-dir", $"Where the local emulator keeps its files. Default: {Azurite.DefaultDataFolder}");

    public static Option<string> Out { get; } =
        PathOption("--out", "Where to write the result, report and tables. Default: out/ID");

    public static Option<int?> Slots { get; } =
        Within(
            1,
            1024,
            new Option<int?>("--slots")
            {
                HelpName = "N",
                Description = "How many solves this process runs at once. Default: one for each core.",
            }
        );

    public static Option<LogStyle?> Log { get; } =
        new("--log") { HelpName = "none|text|json", Description = "The form of the log on standard error." };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON." };

    public static Option<string> Url { get; } =
        new("--url") { HelpName = "URL", Description = "A server to ask, instead of storage." };

    public static Option<string> Key { get; } =
        new("--key") { HelpName = "KEY", Description = $"The server's key. Default: the {KeyVariable} variable." };

    /// <summary>
    /// Gives a command an action on the studies of a server or of a storage account, and the options that choose which.
    /// </summary>
    public static Command OnStudies(
        this Command command,
        StudyKinds kinds,
        Func<ParseResult, IStudies, CancellationToken, Task<int>> action
    )
    {
        command
            .WithServerOptions()
            .SetAction(
                (parsed, cancellation) =>
                    parsed.WithStudiesAsync(kinds, studies => action(parsed, studies, cancellation), cancellation)
            );
        return command;
    }

    public static async Task<int> WithStudiesAsync(
        this ParseResult parsed,
        StudyKinds kinds,
        Func<IStudies, Task<int>> action,
        CancellationToken cancellation
    )
    {
        if (parsed.GetValue(Url) is { } url)
        {
            using var served = new ServedStudies(url, parsed.AccessKey());
            return await action(served);
        }

        await using var host = await LocalHost.OpenAsync(parsed.Settings(), kinds, cancellation);
        return await action(new StoredStudies(host));
    }

    public static Command WithServerOptions(this Command command)
    {
        command.Add(Url);
        command.Add(Key);
        return command.WithStorageOptions();
    }

    /// <summary>A blank key is no key.</summary>
    public static string? AccessKey(this ParseResult parsed) =>
        (parsed.GetValue(Key) ?? Environment.GetEnvironmentVariable(KeyVariable))?.Trim() is { Length: > 0 } key
            ? key
            : null;

    public static Command WithStorageOptions(this Command command)
    {
        command.Add(Connection);
        command.Add(DataDir);
        return command;
    }

    public static HostSettings Settings(this ParseResult parsed, LogStyle log = LogStyle.None) =>
        new(
            parsed.GetValue(Connection)
                ?? (
                    Environment.GetEnvironmentVariable("AzureWebJobsStorage") is { Length: > 0 } variable
                        ? variable
                        : null
                ),
            parsed.GetValue(DataDir) ?? Azurite.DefaultDataFolder,
            parsed.GetValue(Slots) ?? Environment.ProcessorCount,
            parsed.GetValue(Log) ?? log
        );

    public static Option<int?> Within(int least, int most, Option<int?> option)
    {
        option.CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out var value) || value < least || value > most)
            {
                result.AddError($"{option.Name} takes a whole number from {least} to {most}.");
            }

            return value;
        };
        return option;
    }

    /// <summary>Refuses an empty path, and a mistyped option that the parser would take for one.</summary>
    public static Argument<string> StudyFile(string description, ArgumentArity arity)
    {
        var argument = new Argument<string>("STUDY.json") { Description = description, Arity = arity };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" or ['-', ..] } token])
            {
                result.AddError($"Unrecognized argument '{token.Value}'.");
            }
        });
        return argument;
    }

    private static Option<string> PathOption(string name, string description)
    {
        var option = new Option<string>(name) { HelpName = "DIR", Description = description };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && (string.IsNullOrWhiteSpace(token.Value) || File.Exists(token.Value)))
            {
                result.AddError($"{name} takes a folder, and '{token.Value}' is not one.");
            }
        });
        return option;
    }
}
