using System.CommandLine;
using System.Text.Json;
using Stormline.Cli.Access;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;
using Stormline.Studies;

namespace Stormline.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create(StudyKinds kinds) =>
        new Command("status", "Show where a study stands.") { Shared.Id, Shared.Json }.OnStudies(kinds, RunAsync);

    private static async Task<int> RunAsync(ParseResult parsed, IStudies studies, CancellationToken cancellation)
    {
        var study = await studies.GetAsync(parsed.GetRequiredValue(Shared.Id), cancellation);
        Console.WriteLine(
            parsed.GetValue(Shared.Json) ? JsonSerializer.Serialize(study, StudyJson.Indented) : Describe(study)
        );
        return ExitCode.Done;
    }

    private static string Describe(StudyView study)
    {
        (string Label, string? Value)[] lines =
        [
            ("id", study.Id),
            ("kind", study.Kind),
            ("name", study.Name),
            ("status", study.Status.Word()),
            ("stage", study.Stage),
            (
                "starts",
                study.Nightly ? "with the nightly timer"
                : study.StartAt is { } start ? $"{start:u}"
                : null
            ),
            (
                "members",
                study.Members is var (total, finished, failed)
                    ? $"{finished} of {total} finished, {failed} failed"
                    : null
            ),
            ("iteration", study.Members is null ? $"{study.Iteration}" : null),
            ("objective", StatusText.Number(study.Objective)),
            ("bound", StatusText.Number(study.Bound)),
            ("gap", StatusText.Percent(study.Gap)),
            ("error", study.Error),
        ];
        return string.Join(
            '\n',
            lines
                .Where(line => line.Value is not null)
                .Select(line => $"{line.Label,-10} {Terminal.Printable(line.Value)}")
        );
    }
}
