using System.CommandLine;
using Stormline.Cli.Access;
using Stormline.Cli.Local;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

/// <summary>Stays with a study until it ends, and shows its progress on standard error.</summary>
internal static class Attendance
{
    public static TimeSpan LookEvery { get; } = TimeSpan.FromSeconds(0.5);

    /// <summary>Works on a study to its end, and writes its outputs.</summary>
    /// <param name="wait">The time until it may start.</param>
    public static async Task<int> SeeThroughAsync(
        ParseResult parsed,
        LocalHost host,
        StudyRecord study,
        TimeSpan wait,
        CancellationToken cancellation
    )
    {
        try
        {
            await Console.Error.WriteLineAsync($"Study {study.Id}");
            if (wait > TimeSpan.Zero)
            {
                await Console.Error.WriteLineAsync($"Waiting for its start time, {study.StartAt:u}.");
                await WaitAsync(wait, cancellation);
            }

            await host.WorkOnAsync(study.Key, cancellation);
            await host.Get<StudyControl>().ResumeAsync(study.Id, cancellation);
            study = await host.WhileStorageLastsAsync(FollowAsync(host, study, cancellation));
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            await Console.Error.WriteLineAsync(
                $"Interrupted. Nothing is lost. To go on:\n  {ResumeLine(parsed, study.Id)}"
            );
            return ExitCode.Interrupted;
        }

        if (study.HasOutputs)
        {
            await OutputFolder.WriteAsync(parsed, new StoredStudies(host), StudyView.Of(study), cancellation);
        }

        if (study.Status == StudyStatus.Failed || study.Members?.Failed > 0)
        {
            var advice = study.IsHopeless ? "" : $"\nTo try again:\n  {ResumeLine(parsed, study.Id)}";
            await Console.Error.WriteLineAsync((study.Error ?? "Some members failed.") + advice);
        }

        return study.Status == StudyStatus.Failed || !study.HasOutputs ? ExitCode.Failed : ExitCode.Done;
    }

    // One delay can last only some weeks.
    private static async Task WaitAsync(TimeSpan wait, CancellationToken cancellation)
    {
        for (var days = wait.TotalDays; days > 0; days--)
        {
            await Task.Delay(TimeSpan.FromDays(Math.Min(days, 1)), cancellation);
        }
    }

    /// <summary>
    /// Waits for the study to end. For a member that was retried alone, also waits for its sweep's new result.
    /// </summary>
    private static async Task<StudyRecord> FollowAsync(
        LocalHost host,
        StudyRecord study,
        CancellationToken cancellation
    )
    {
        string? shown = null;
        while (true)
        {
            try
            {
                study = await host.Get<StudyReader>().GetAsync(study.Id, cancellation);
                if (StatusText.Progress(StudyView.Of(study)) is var line && line != shown)
                {
                    await Console.Error.WriteLineAsync(shown = line);
                }

                if (study.IsFinished && !await IsSweepClosingAsync(host, study, cancellation))
                {
                    return study;
                }
            }
            catch (Exception exception) when (StorageAccount.IsOutage(exception))
            {
                await Console.Error.WriteLineAsync("Storage does not answer. Waiting for it.");
            }

            await Task.Delay(LookEvery, cancellation);
        }
    }

    private static async Task<bool> IsSweepClosingAsync(
        LocalHost host,
        StudyRecord study,
        CancellationToken cancellation
    ) =>
        study.IsMember
        && await host.Get<StudyIndex>().FindAsync(StudyKey.Root(study.Key), cancellation) is { IsFinished: false } sweep
        && (await host.Get<StudyIndex>().MembersAsync(sweep.Key, cancellation)).TrueForAll(member => member.IsFinished);

    // A connection string holds a key, so it is not repeated.
    private static string ResumeLine(ParseResult parsed, string id) =>
        string.Concat(
            $"stormline resume {id}",
            parsed.GetValue(Shared.Out) is { } output ? $" --out {Terminal.Quoted(output)}" : "",
            parsed.GetValue(Shared.DataDir) is { } data ? $" --data-dir {Terminal.Quoted(data)}" : "",
            parsed.GetValue(Shared.Connection) is not null ? " --connection STRING" : ""
        );
}
