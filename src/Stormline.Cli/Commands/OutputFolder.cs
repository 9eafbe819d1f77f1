using System.CommandLine;
using System.Text.Json.Nodes;
using Stormline.Cli.Access;
using Stormline.Inputs;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

/// <summary>The folder that <c>--out</c> names.</summary>
internal static class OutputFolder
{
    private const string Default = "out";
    private const int MostWarningsShown = 10;

    /// <summary>Finds out now, and not after an hour's solving, that the folder cannot be written.</summary>
    /// <remarks>It creates no folder, so that a study that fails leaves none behind.</remarks>
    public static void CheckWritable(ParseResult parsed)
    {
        var folder = parsed.GetValue(Shared.Out) ?? Default;
        try
        {
            var probe = Path.Combine(NearestThatExists(Path.GetFullPath(folder)), Path.GetRandomFileName());
            File.Create(probe, 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException("--out", $"The folder '{folder}' cannot be written. {exception.Message}");
        }
    }

    /// <summary>Writes a study's outputs, and those of a sweep's members under <c>members</c>.</summary>
    public static async Task WriteAsync(
        ParseResult parsed,
        IStudies studies,
        StudyView study,
        CancellationToken cancellation
    )
    {
        var folder = Path.GetFullPath(parsed.GetValue(Shared.Out) ?? Path.Combine(Default, Path.GetFileName(study.Id)));
        await OutputFiles.FetchAsync(studies, study.Id, folder, cancellation);
        for (var number = 1; number <= study.Members?.Total; number++)
        {
            var member = await studies.GetAsync(StudyKey.MemberId(study.Id, number), cancellation);
            if (member.HasResult)
            {
                await OutputFiles.FetchAsync(
                    studies,
                    member.Id,
                    Path.Combine(folder, "members", $"{number}"),
                    cancellation
                );
            }
        }

        var result = JsonNode.Parse(
            await File.ReadAllTextAsync(Path.Combine(folder, StudyBlobs.ResultName), cancellation)
        );
        var warnings = result?["warnings"] as JsonArray ?? [];
        foreach (var warning in warnings.Take(MostWarningsShown))
        {
            await Console.Error.WriteLineAsync(Terminal.Warning(warning?.ToString()));
        }

        if (warnings.Count > MostWarningsShown)
        {
            await Console.Error.WriteLineAsync($"The report lists {warnings.Count - MostWarningsShown} more warnings.");
        }

        var report = Path.Combine(folder, StudyBlobs.ReportName);
        Console.WriteLine($"Wrote {report}, with {StudyBlobs.ResultName} and the tables beside it.");
    }

    private static string NearestThatExists(string path) =>
        !Path.Exists(path) && Path.GetDirectoryName(path) is { } parent ? NearestThatExists(parent) : path;
}
