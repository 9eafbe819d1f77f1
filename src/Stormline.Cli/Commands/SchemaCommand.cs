using System.CommandLine;
using Stormline.Studies.Catalog;
using Stormline.Studies.Schemas;

namespace Stormline.Cli.Commands;

internal static class SchemaCommand
{
    public static Argument<string> Kind { get; } =
        new("KIND") { Description = $"One of {string.Join(", ", StudyCatalog.BuiltIn.Kinds)}." };

    public static Command Create()
    {
        var command = new Command("schema", "Print the JSON Schema of a kind's request.") { Kind };
        command.SetAction(parsed =>
        {
            Console.Write(RequestSchema.Text(KindIn(parsed)));
            return ExitCode.Done;
        });
        return command;
    }

    public static string KindIn(ParseResult parsed) =>
        StudyCatalog.BuiltIn.Find(parsed.GetRequiredValue(Kind), Kind.Name).Kind;
}
