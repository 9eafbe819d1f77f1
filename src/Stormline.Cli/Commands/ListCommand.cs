using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;
using Stormline.Studies;

namespace Stormline.Cli.Commands;

internal static class ListCommand
{
    public static Command Create(StudyKinds kinds)
    {
        var kind = new Option<string>("--kind") { Description = "Only studies of this kind." };
        var status = new Option<StudyStatus?>("--status")
        {
            HelpName = "queued|running|completed|failed|cancelled",
            Description = "Only studies with this status.",
        };
        var limit = Shared.Within(
            1,
            1_000_000,
            new Option<int?>("--limit") { HelpName = "N", Description = "The most to list. Default: 1000." }
        );
        var command = new Command("list", "List the studies, newest first.") { kind, status, limit, Shared.Json };
        return command.OnStudies(kinds, async (parsed, studies, cancellation) =>
        {
            var filter = new StudyFilter(
                parsed.GetValue(kind) is { } named ? kinds.Listed(named, "--kind") : null,
                parsed.GetValue(status),
                parsed.GetValue(limit) ?? 1000
            );
            var list = await studies.ListAsync(filter, cancellation);
            while (list.Next is not null && list.Studies.Count < filter.Limit)
            {
                var page = await studies.ListAsync(
                    filter with
                    {
                        After = list.Next,
                        Limit = filter.Limit - list.Studies.Count,
                    },
                    cancellation
                );
                list = page with { Studies = [.. list.Studies, .. page.Studies] };
            }

            Console.WriteLine(
                parsed.GetValue(Shared.Json) ? JsonSerializer.Serialize(list, StudyJson.Indented) : Table(list.Studies)
            );
            if (list.Next is not null)
            {
                await Console.Error.WriteLineAsync("There are more. Raise --limit to see them.");
            }

            return ExitCode.Done;
        });
    }

    private static string Table(IEnumerable<StudyView> studies)
    {
        List<string[]> rows =
        [
            ["ID", "KIND", "STATUS", "CREATED (UTC)", "OBJECTIVE", "GAP", "NAME"],
            .. studies.Select(study =>
                new[]
                {
                    study.Id,
                    study.Kind,
                    study.Status.Word(),
                    study.Created.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
                    StatusText.Number(study.Objective),
                    StatusText.Percent(study.Gap),
                    Terminal.Printable(study.Error is null ? study.Name : $"{study.Name} [{study.Error}]".TrimStart()),
                }
            ),
        ];
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        return string.Join(
            '\n',
            rows.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd())
        );
    }
}
