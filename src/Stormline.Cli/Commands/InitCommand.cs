using System.CommandLine;
using Stormline.Inputs;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Starters;

namespace Stormline.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "Where to write it. Default: a folder named as the kind is.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        folder.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && token.Value.Trim() is "" or ['-', ..])
            {
                result.AddError($"Unrecognized argument '{token.Value}'.");
            }
        });

        // It needs no storage, but takes the options so that a script can give every command the same ones.
        var command = new Command("init", "Write a small study to start from.") { SchemaCommand.Kind, folder };
        command
            .WithStorageOptions()
            .SetAction(parsed =>
            {
                var kind = SchemaCommand.KindIn(parsed);
                var target = parsed.GetValue(folder) ?? kind;
                var files = Starter.Files(kind);
                Write([.. files, .. Starter.Schemas(files)], target);
                Console.WriteLine($"Wrote the {kind} starter to {Path.GetFullPath(target)}. Edit it, or run it now:");
                Console.WriteLine();
                var request = Quoted(target, StudyBundle.RequestName);
                Console.WriteLine($"  stormline run {request} --out {Quoted(target, "out")}");
                return ExitCode.Done;
            });
        return command;
    }

    // A file that holds the same bytes already is no loss, so the command can be repeated.
    private static void Write(IReadOnlyList<InputFile> files, string folder)
    {
        var errors = new InputErrors();
        var missing = new List<InputFile>();
        foreach (var file in files.Select(file => file with { Path = Path.Combine(folder, file.Path) }))
        {
            if (!Path.Exists(file.Path))
            {
                missing.Add(file);
            }
            else if (!File.Exists(file.Path) || !file.Content.Span.SequenceEqual(File.ReadAllBytes(file.Path)))
            {
                errors.Add(file.Path, "This exists already, so nothing was written. Name another folder.");
            }
        }

        errors.ThrowIfAny();
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var file in missing)
            {
                using var stream = File.Open(file.Path, FileMode.CreateNew);
                stream.Write(file.Content.Span);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException("DIR", $"The folder '{folder}' cannot be written. {exception.Message}");
        }
    }

    private static string Quoted(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        return path.All(letter => char.IsLetterOrDigit(letter) || "._-/\\:".Contains(letter)) ? path
            : OperatingSystem.IsWindows() ? $"\"{path}\""
            : $"'{path.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }
}
