using System.CommandLine;
using Stormline.Cli.Access;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class DeleteCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("delete", "Stop a study, and remove all that is stored of it.") { Shared.Id }.OnStudies(
            kinds,
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult parsed, IStudies studies, CancellationToken cancellation)
    {
        var id = parsed.GetRequiredValue(Shared.Id);
        await studies.DeleteAsync(id, cancellation);
        Console.WriteLine($"{id} is deleted.");
        return ExitCode.Done;
    }
}
