using System.CommandLine;
using Stormline.Inputs;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Starters;

namespace Stormline.Cli.Commands;

internal static class InitCommand
{
    private static readonly Argument<string> Folder = Shared.PathArgument(
        "DIR",
        "Where to write it. Default: a folder named as the kind is.",
        ArgumentArity.ZeroOrOne
    );

    public static Command Create() =>
        new Command("init", "Write a small study to start from.") { SchemaCommand.Kind, Folder }
            .WithStorageOptions()
            .Does(Run);

    private static int Run(ParseResult parsed)
    {
        var kind = SchemaCommand.KindIn(parsed);
        var folder = parsed.GetValue(Folder) ?? kind;
        Write(Starter.FilesWithSchemas(kind), folder);
        Console.WriteLine($"Wrote the {kind} starter to {Path.GetFullPath(folder)}. Edit it, or run it now:");
        Console.WriteLine();
        Console.WriteLine($"  stormline run {Inside(StudyBundle.RequestName)} --out {Inside("out")}");
        return ExitCode.Done;

        string Inside(string name) => Terminal.Quoted(Path.Combine(folder, name));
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
}
