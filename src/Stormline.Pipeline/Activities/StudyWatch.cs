using System.Diagnostics.CodeAnalysis;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline.Activities;

/// <summary>Polls a study's row while an activity runs, and turns what it says into cancellation tokens.</summary>
internal sealed class StudyWatch : IDisposable
{
    private readonly StudyRun run;
    private readonly StudyIndex index;
    private readonly IWorkerHost host;
    private readonly CancellationTokenSource abandoned;
    private readonly CancellationTokenSource stopSolving;
    private readonly PeriodicTimer timer = new(Interval);
    private StudyRecord? study;

    public StudyWatch(StudyRun run, StudyIndex index, IWorkerHost host)
    {
        (this.run, this.index, this.host) = (run, index, host);
        abandoned = CancellationTokenSource.CreateLinkedTokenSource(host.Stopping);
        Abandoned = abandoned.Token;
        stopSolving = CancellationTokenSource.CreateLinkedTokenSource(Abandoned);
        StopSolving = stopSolving.Token;
    }

    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(1);

    /// <summary>The row as it was last read.</summary>
    public StudyRecord Study => study ?? throw new InvalidOperationException("The watch has not started.");

    /// <summary>
    /// Whether the attempt has lost the study: it was deleted, finished, started again, or left by its command.
    /// </summary>
    public bool IsDropped { get; private set; }

    /// <summary>
    /// Set when the activity's result is no longer wanted from this worker. Nothing may be stored after that.
    /// </summary>
    public CancellationToken Abandoned { get; }

    /// <summary>Set with <see cref="Abandoned"/>, and when the user cancels.</summary>
    public CancellationToken StopSolving { get; }

    public async Task StartAsync()
    {
        await LookAsync();
        Abandoned.ThrowIfCancellationRequested();
        _ = PollAsync();
    }

    /// <summary>Changes the row, if the attempt still has the study.</summary>
    public Task<StudyRecord?> UpdateAsync(Func<StudyRecord, StudyRecord?> change) =>
        index.UpdateAsync(run.Key, row => row.IsRunBy(run.Attempt) ? change(row) : null, Abandoned);

    public void Dispose()
    {
        // An abandoned activity may end before the link between the two tokens has fired, and its solver must still
        // stop.
        stopSolving.Cancel();
        timer.Dispose();
        stopSolving.Dispose();
        abandoned.Dispose();
    }

    private async Task PollAsync()
    {
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                await LookAsync();
            }
            catch (Exception)
            {
                // The activity has ended, or storage failed. Solving goes on, and the next tick looks again.
            }
        }
    }

    private async Task LookAsync()
    {
        var row = await index.FindRecentAsync(run.Key, Abandoned);
        if (!IsMine(row))
        {
            row = await index.FindAsync(run.Key, Abandoned);
        }

        if (!IsMine(row) || !await host.IsAttendedAsync(StudyKey.Root(run.Key), Abandoned))
        {
            IsDropped = true;
            await abandoned.CancelAsync();
            return;
        }

        study = row;
        if (row.CancelRequested)
        {
            await stopSolving.CancelAsync();
        }
    }

    private bool IsMine([NotNullWhen(true)] StudyRecord? row) => row?.IsRunBy(run.Attempt) == true;
}
