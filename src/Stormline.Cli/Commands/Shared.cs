using System.CommandLine;
using Stormline.Cli.Emulator;
using Stormline.Cli.Local;

namespace Stormline.Cli.Commands;

/// <summary>The arguments and options that several commands take.</summary>
internal static class Shared
{
    public const string KeyVariable = "STORMLINE_KEY";

    private const string ConnectionVariable = "AzureWebJobsStorage";

    public static Argument<string> Id { get; } = new("ID") { Description = "The study's id." };

    public static Argument<string> StudyFile { get; } =
        PathArgument("STUDY.json", "The request.", ArgumentArity.ExactlyOne);

    public static Option<string> Connection { get; } =
        new("--connection")
        {
            HelpName = "STRING",
            Description =
                "A storage account's connection string. "
                + $"Default: the {ConnectionVariable} variable, else a local emulator.",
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

    /// <summary>A blank key is no key.</summary>
    public static string? AccessKey(this ParseResult parsed) =>
        (parsed.GetValue(Key) ?? Environment.GetEnvironmentVariable(KeyVariable))?.Trim() is { Length: > 0 } key
            ? key
            : null;

    public static HostSettings Settings(this ParseResult parsed, LogStyle log = LogStyle.None) =>
        new(
            parsed.GetValue(Connection)
                ?? (Environment.GetEnvironmentVariable(ConnectionVariable) is { Length: > 0 } set ? set : null),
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

    /// <summary>Refuses a blank path, and a mistyped option that the parser would take for one.</summary>
    public static Argument<string> PathArgument(string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<string>(name) { Description = description, Arity = arity };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && token.Value.Trim() is "" or ['-', ..])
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
